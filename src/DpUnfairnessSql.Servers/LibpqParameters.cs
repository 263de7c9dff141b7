namespace DpUnfairnessSql.Servers;

/// <summary>Finds a PostgreSQL parameter where libpq does: in the URL, or else in its PG variable.</summary>
/// <param name="take">Removes a setting from the URL and gives its value.</param>
internal sealed class LibpqParameters(Func<string, string?> take)
{
    /// <summary>An error that names a parameter and its variable, and never the value.</summary>
    public static UnfairnessException Invalid(string name, string cause)
    {
        string subject = VariableOf(name) is string variable ? $"{name} (or {variable})" : name;
        return UnfairnessException.InArgument("remote", $"{subject} {cause}");
    }

    /// <summary>The URL's setting, or else what another part of the URL says, or else the variable.</summary>
    public string? Text(string name, string? inUrl = null)
    {
        string? inEnvironment =
            VariableOf(name) is string variable ? Environment.GetEnvironmentVariable(variable) : null;
        string?[] candidates = [take(name), inUrl, inEnvironment];
        return candidates.FirstOrDefault(text => !string.IsNullOrEmpty(text));
    }

    public int? Number(string name, string? inUrl = null)
    {
        if (Text(name, inUrl) is not string text)
        {
            return null;
        }

        return int.TryParse(text, out int number) ? number : throw Invalid(name, "must be a whole number");
    }

    /// <summary>One of an enum's members, which libpq spells in lower case and with hyphens.</summary>
    public T? Choice<T>(string name, string choices)
        where T : struct, Enum
    {
        if (Text(name) is not string text)
        {
            return null;
        }

        // Enum.TryParse would also accept numbers and lists.
        string word = text.Replace("-", "");
        if (!word.All(char.IsAsciiLetter) || !Enum.TryParse(word, ignoreCase: true, out T choice))
        {
            throw Invalid(name, $"must be {choices}");
        }

        return choice;
    }

    /// <summary>Refuses a parameter that the driver lacks, unless it asks for what the driver does anyway.</summary>
    public void Refuse(string name, string? unless = null)
    {
        string? text = Text(name);
        if (text is not null && !text.Equals(unless, StringComparison.OrdinalIgnoreCase))
        {
            string wayOn = unless is null ? "unset it" : $"unset it, or set it to {unless}";
            throw Invalid(name, $"cannot be honoured by the PostgreSQL driver, so nothing was sent: {wayOn}");
        }
    }

    private static string? VariableOf(string name) => name switch
    {
        "application_name" => "PGAPPNAME",
        "connect_timeout" => "PGCONNECT_TIMEOUT",
        "dbname" => "PGDATABASE",

        // These count only in the URL.
        "password" or "sslpassword" or "keepalives" or "keepalives_idle" or "keepalives_interval" => null,
        "client_encoding" or "fallback_application_name" or "target_session_attrs" => null,
        _ => $"PG{name.Replace("_", "").ToUpperInvariant()}",
    };
}
