using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Authentication;
using Npgsql;

namespace DpUnfairnessSql.Servers;

/// <summary>libpq's rules for TLS. What cannot be honoured is an error, and never a weaker connection.</summary>
internal sealed class PostgreSqlTls
{
    private const string Modes = "disable, allow, prefer, require, verify-ca or verify-full";

    private readonly SslProtocols _protocols;
    private readonly bool _trustsSystem;

    /// <summary>Writes to the settings all that a connection string can say.</summary>
    public PostgreSqlTls(LibpqParameters parameters, NpgsqlConnectionStringBuilder settings)
    {
        string? root = parameters.Text("sslrootcert");
        _trustsSystem = root == "system";
        string? rootFile = _trustsSystem ? null : root ?? UsersFile("root.crt");
        SslMode mode = ReadMode(parameters, hasRootFile: rootFile is not null);

        // In its verifying modes, Npgsql would prefer a root file to the system's roots. Adjust verifies instead.
        settings.SslMode = _trustsSystem ? SslMode.Require : mode;
        settings.SslNegotiation = parameters.Choice<SslNegotiation>("sslnegotiation", "postgres or direct")
            ?? SslNegotiation.Postgres;
        settings.SslCertificate = parameters.Text("sslcert");
        settings.SslKey = parameters.Text("sslkey");
        settings.SslPassword = parameters.Text("sslpassword");
        _protocols = ReadProtocols(parameters);
        RefuseWhatTheDriverLacks(parameters);
        if (mode is SslMode.VerifyCA or SslMode.VerifyFull)
        {
            RequireTrustedRoots(rootFile);
            settings.RootCertificate = rootFile;
        }
    }

    /// <summary>Sets what a connection string cannot say.</summary>
    public void Adjust(SslClientAuthenticationOptions options)
    {
        options.EnabledSslProtocols = _protocols;
        if (_trustsSystem)
        {
            // Without a callback, .NET checks the chain against the system's roots, and the host's name.
            options.RemoteCertificateValidationCallback = null;
        }
    }

    /// <summary>A file in the folder where libpq looks by default, if it is there.</summary>
    private static string? UsersFile(string name)
    {
        string folder = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql")
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql");
        string path = Path.Combine(folder, name);
        return File.Exists(path) ? path : null;
    }

    [SuppressMessage("Security", "CA5398", Justification = "The user names the oldest version.")]
    private static SslProtocols ReadProtocols(LibpqParameters parameters)
    {
        const string Name = "ssl_min_protocol_version";
        return parameters.Text(Name)?.ToUpperInvariant() switch
        {
            null or "TLSV1" or "TLSV1.1" or "TLSV1.2" => SslProtocols.Tls12 | SslProtocols.Tls13,
            "TLSV1.3" => SslProtocols.Tls13,
            _ => throw LibpqParameters.Invalid(Name, "must be TLSv1.2 or TLSv1.3"),
        };
    }

    private static void RefuseWhatTheDriverLacks(LibpqParameters parameters)
    {
        parameters.Refuse("sslcrl");
        parameters.Refuse("sslcrldir");
        parameters.Refuse("sslcertmode", unless: "allow");
        parameters.Refuse("sslcompression", unless: "0");
        parameters.Refuse("sslsni", unless: "1");
        parameters.Refuse("ssl_max_protocol_version", unless: "TLSv1.3");
    }

    private SslMode ReadMode(LibpqParameters parameters, bool hasRootFile)
    {
        bool isRequiredTheOldWay = parameters.Number("requiressl") == 1;
        SslMode usual = isRequiredTheOldWay ? SslMode.Require : SslMode.Prefer;
        SslMode? asked = parameters.Choice<SslMode>("sslmode", Modes);
        if (_trustsSystem)
        {
            return asked is null or SslMode.VerifyFull
                ? SslMode.VerifyFull
                : throw LibpqParameters.Invalid("sslmode", "must be verify-full with sslrootcert=system");
        }

        // Given a root certificate, libpq checks the server against it under require too.
        SslMode mode = asked ?? usual;
        return mode == SslMode.Require && hasRootFile ? SslMode.VerifyCA : mode;
    }

    private static void RequireTrustedRoots(string? rootFile)
    {
        if (rootFile is not null && !File.Exists(rootFile))
        {
            throw LibpqParameters.Invalid("sslrootcert", "names a file that does not exist");
        }

        if (UsersFile("root.crl") is string revocations)
        {
            throw UnfairnessException.InArgument(
                "remote", $"the PostgreSQL driver cannot check the revocation list {revocations}, so nothing was sent");
        }
    }
}
