using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using ClickHouse.Driver.ADO;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// Queries ClickHouse in its TabSeparated format. Older servers lack the binary one that the
/// driver's reader needs.
/// </summary>
internal static partial class ClickHouseText
{
    private const string NullField = @"\N";

    private static readonly TimeSpan KillTimeout = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Fields stay escaped, with one character for each byte, so that two different values never
    /// read the same.
    /// </summary>
    public static async Task QueryAsync(Visit visit, string sql, Action<string[]> onRow)
    {
        string queryId = Guid.NewGuid().ToString();
        using ClickHouseCommand command = TabSeparated(visit, sql);
        command.QueryId = queryId;
        try
        {
            using ClickHouseRawResult result =
                await command.ExecuteRawResultAsync(visit.Cancellation).ConfigureAwait(false);
            Stream bytes = await result.ReadDecompressedStreamAsync().ConfigureAwait(false);
            using var reader = new StreamReader(bytes, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
            while (await reader.ReadLineAsync(visit.Cancellation).ConfigureAwait(false) is string line)
            {
                onRow(line.Split('\t'));
            }
        }
        catch (OperationCanceledException)
        {
            await KillAsync(visit, queryId).ConfigureAwait(false);
            throw;
        }
    }

    public static async Task<List<string[]>> RowsAsync(Visit visit, string sql)
    {
        List<string[]> rows = [];
        await QueryAsync(visit, sql, rows.Add).ConfigureAwait(false);
        return rows;
    }

    public static string? Decode(string field)
    {
        if (field == NullField)
        {
            return null;
        }

        string unescaped = Escape().Replace(field, Unescape);
        byte[] bytes = Encoding.Latin1.GetBytes(unescaped);
        return Encoding.UTF8.GetString(bytes);
    }

    private static string Unescape(Match escape) => escape.Value[1] switch
    {
        'b' => "\b",
        'f' => "\f",
        'n' => "\n",
        'r' => "\r",
        't' => "\t",
        '0' => "\0",
        char other => $"{other}",
    };

    private static ClickHouseCommand TabSeparated(Visit visit, string sql) =>
        new((ClickHouseConnection)visit.Connection) { CommandText = $"{sql} FORMAT TabSeparated" };

    // The server goes on counting after its client has left.
    private static async Task KillAsync(Visit visit, string queryId)
    {
        using var patience = new CancellationTokenSource(KillTimeout);
        using ClickHouseCommand kill = TabSeparated(visit, $"KILL QUERY WHERE query_id = '{queryId}'");
        try
        {
            ClickHouseRawResult result = await kill.ExecuteRawResultAsync(patience.Token).ConfigureAwait(false);
            result.Dispose();
        }
        catch (Exception error) when (error is DbException or HttpRequestException or OperationCanceledException)
        {
            // The cancellation is what the caller needs to hear.
        }
    }

    [GeneratedRegex(@"\\.")]
    private static partial Regex Escape();
}
