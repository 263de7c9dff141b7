using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>What ends a monitor.</summary>
internal enum Alarm
{
    /// <summary>A run that cannot confirm a pass.</summary>
    Doubt,

    /// <summary>A run that finds clear unfairness.</summary>
    Fail,
}

/// <summary>The monitor that a gate runs under.</summary>
internal sealed record MonitorSettings(string Monitor, Alarm Alarm)
{
    public static Parameter<string?> Name { get; } = new("monitor", given => given.ColumnName());

    public static Parameter<Alarm> AlarmParameter { get; } = new("alarm", ReadAlarm) { Default = "doubt" };

    public static MonitorSettings? Read(Arguments arguments)
    {
        Alarm alarm = arguments.Get(AlarmParameter);
        if (arguments.Get(Name) is not string name)
        {
            return arguments.Has(AlarmParameter)
                ? throw AlarmParameter.Invalid($"needs {new Mention("monitor")}")
                : null;
        }

        return arguments.Get(CallParameters.Epsilon).Whole is null
            ? throw Name.Invalid("needs a finite epsilon, since it keeps a secret noise")
            : new(name, alarm);
    }

    private static Alarm ReadAlarm(Argument given) => given.Text()?.ToLowerInvariant() switch
    {
        "doubt" => Alarm.Doubt,
        "fail" => Alarm.Fail,
        var other => throw given.Invalid($"must be 'doubt' or 'fail', not '{other}'"),
    };
}
