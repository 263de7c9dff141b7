namespace DpUnfairnessSql.Cli.Commands;

/// <summary>How far a command has come, which decides what its output may say of an error.</summary>
internal enum RunStage
{
    /// <summary>No source is open, so an error cannot depend on the rows.</summary>
    Preparing,
    Measuring,
    Printing,
}
