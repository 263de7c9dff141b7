namespace DpUnfairnessSql.Policies;

/// <summary>The text files that are built into dpfair.</summary>
internal static class Resources
{
    public static string Read(string name)
    {
        Stream stream = typeof(Resources).Assembly.GetManifestResourceStream(name)!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
