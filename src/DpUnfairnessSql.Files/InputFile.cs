using System.IO.Compression;
using ZstdSharp;

namespace DpUnfairnessSql.Files;

/// <summary>
/// A file being read: where its bytes are, what the user said of it, and how to speak of it.
/// </summary>
internal sealed class InputFile(
    string path,
    FileSettings settings,
    ScratchFolder scratch,
    Action<Problem> say,
    CancellationToken cancellation)
{
    public const string StandardInput = "-";

    private const long MaxCopiedGigabytes = 32;

    private string? _local;
    private string? _extracted;

    // Without this switch, a gzip file that was cut short reads as a shorter file.
    static InputFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public string GivenPath => path;

    public bool IsFromArchive => _extracted is not null;

    public FileSettings Settings { get; } = settings;

    public ScratchFolder Scratch { get; } = scratch;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>The name's ending, in capitals and without any .gz or .zst.</summary>
    public string Extension
    {
        get
        {
            bool isCompressed = Path.GetExtension(path).ToUpperInvariant() is ".GZ" or ".ZST";
            string name = isCompressed ? Path.GetFileNameWithoutExtension(path) : path;
            return Path.GetExtension(name).ToUpperInvariant();
        }
    }

    /// <summary>
    /// A plain file that can be read more than once: this one, or a copy if it is a pipe or
    /// compressed.
    /// </summary>
    public string LocalPath => _local ??= Localise();

    /// <summary>
    /// DuckDB reads * ? and [ in a path as a pattern, which could match other files.
    /// </summary>
    public static string PathSql(string local)
    {
        static string Escape(char letter) => letter is '*' or '?' or '[' ? $"[{letter}]" : $"{letter}";

        string escaped = string.Concat(local.Select(Escape));
        return SqlText.Literal(escaped);
    }

    /// <summary>Another file, to be read with the same settings.</summary>
    public InputFile Sibling(string other) => new(other, Settings, Scratch, say, Cancellation);

    /// <summary>A file of this archive, whose bytes have been extracted.</summary>
    public InputFile Member(string name, string extracted, FileSettings memberSettings) =>
        new($"{path}/{name}", memberSettings, Scratch, say, Cancellation) { _extracted = extracted };

    public bool IsPastLastLine(long line) => line > Settings.LastLine;

    public FileStream Open() => OpenShared(LocalPath);

    public byte[] FirstBytes(int count) => FirstBytes(LocalPath, count);

    /// <summary>The sheet or table that was asked for, or else the only one.</summary>
    public string Choose(IReadOnlyList<string> parts, string? wanted, string kind) => parts switch
    {
        _ when wanted is not null => Names.Resolve(wanted, parts, "sheet", kind, $"in '{path}'"),
        [] => throw Fault($"it has no {kind} with data"),
        [string only] => only,
        _ => throw Fault($"it has more than one {kind}: {Names.Listed(parts)}", $"Choose one with {FileOption.Sheet}"),
    };

    /// <summary>A row's number near the end would give the size away, so a private size leaves it unnamed.</summary>
    public string RowNumber(long number) => Settings.HasPrivateSize ? "N" : $"{number}";

    public Mention FirstLine(long line) => new("first_line", RowNumber(line));

    public Mention LastLine(long line) => new("last_line", RowNumber(line));

    public UsageException Fault(Phrase cause, Phrase? remedy = null, string? argument = null, string? column = null) =>
        new(new Problem(argument is null ? ProblemCode.UnreadableSource : ProblemCode.InvalidArgument, cause)
        {
            Place = path,
            Argument = argument,
            Column = column,
            RemedyPhrase = remedy,
        });

    public UsageException Fault(
        long line, Phrase cause, Phrase? remedy = null, string? argument = null, string? column = null)
    {
        const string Unnamed =
            "The size is private, so no line is named. To find it, read the file with 'dpfair query'";
        Problem problem = Fault(cause, remedy, argument, column).Problem;
        return new(Settings.HasPrivateSize
            ? new Problem(problem) { RemedyPhrase = remedy is null ? Unnamed : (Phrase)$"{remedy}. {Unnamed}" }
            : new Problem(problem) { Place = $"{path}, line {line}" });
    }

    public void Note(Phrase cause, Phrase? remedy = null, string? column = null) =>
        Say(Severity.Note, cause, remedy, column);

    public void Warn(Phrase cause, Phrase? remedy = null, string? column = null) =>
        Say(Severity.Warning, cause, remedy, column);

    /// <summary>Tells the owner of a fault that need not stop the run.</summary>
    public void Warn(UsageException fault) => say(new(fault.Problem) { Severity = Severity.Warning });

    /// <summary>Returns the path of a private copy. The limit keeps a small archive from filling the disk.</summary>
    public string Copy(Stream source)
    {
        string copy = Scratch.NewPath();
        using FileStream target = File.Create(copy);
        byte[] buffer = new byte[1 << 20];
        for (int count = source.Read(buffer); count > 0; count = source.Read(buffer))
        {
            Cancellation.ThrowIfCancellationRequested();
            target.Write(buffer, 0, count);
            if (target.Position > MaxCopiedGigabytes << 30)
            {
                throw Fault($"it unpacks to over {MaxCopiedGigabytes} GB", "Unpack it yourself, and name that file");
            }
        }

        return copy;
    }

    // A spreadsheet program may have the file open.
    private static FileStream OpenShared(string file) =>
        new(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private static byte[] FirstBytes(string file, int count)
    {
        using var reader = new BinaryReader(OpenShared(file));
        return reader.ReadBytes(count);
    }

    private void Say(Severity severity, Phrase cause, Phrase? remedy, string? column) =>
        say(new(ProblemCode.SourceReading, cause)
        {
            Severity = severity,
            Place = path,
            Column = column,
            RemedyPhrase = remedy,
        });

    private string Localise()
    {
        string seekable = _extracted ?? Seekable();
        return FirstBytes(seekable, 4) switch
        {
            [0x1F, 0x8B, ..] => Decompress(seekable, "gzip", data => new GZipStream(data, CompressionMode.Decompress)),
            [0x28, 0xB5, 0x2F, 0xFD] => Decompress(seekable, "zstd", data => new DecompressionStream(data)),
            _ => seekable,
        };
    }

    private string Seekable()
    {
        if (path == StandardInput)
        {
            return Scratch.StandardInputCopy ??= CopyStandardInput();
        }

        if (!File.Exists(path))
        {
            throw Fault("there is no such file");
        }

        using FileStream given = OpenShared(path);
        return given.CanSeek ? Path.GetFullPath(path) : Copy(given);
    }

    private string CopyStandardInput()
    {
        using Stream input = Console.OpenStandardInput();
        string copy = Copy(input);
        return new FileInfo(copy).Length > 0
            ? copy
            : throw Fault("standard input has no table", "It can carry a table or the SQL, not both");
    }

    private string Decompress(string file, string format, Func<Stream, Stream> unpack)
    {
        try
        {
            using FileStream packed = OpenShared(file);
            using Stream unpacked = unpack(packed);
            return Copy(unpacked);
        }
        catch (Exception error) when (error is InvalidDataException or ZstdException or EndOfStreamException)
        {
            throw Fault($"the {format} data is damaged or cut short");
        }
    }
}
