using System.Text;
using DpUnfairnessSql.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Loads a policy's YAML as nodes, which keep their lines and their text as written.</summary>
internal static class PolicyYaml
{
    private const int MaxBytes = 256 * 1024;
    private const int MaxDepth = 20;
    private const int MaxValues = 100_000;

    public static PolicyValue Load(string path)
    {
        string text = ReadText(path);
        var stream = new YamlStream();
        try
        {
            RequireModest(path, text);
            stream.Load(new StringReader(text));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            throw YamlSlips.Explain(path, text, error);
        }

        return stream.Documents switch
        {
            [] => throw new PolicyLine(path, 1).Error("the policy is empty"),
            [var only] => new("policy", only.RootNode, new(path, only.RootNode.Start.Line)),
            _ => throw new PolicyLine(path, stream.Documents[1].RootNode.Start.Line).Error(
                "a second document starts here, and a policy is one"),
        };
    }

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw UsageException.InArgument("policy", $"there is no file '{path}'");
        }

        using FileStream file = File.OpenRead(path);
        byte[] bytes = new byte[MaxBytes + 1];
        int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > MaxBytes)
        {
            throw UsageException.InArgument("policy", $"'{path}' is larger than {MaxBytes / 1024} KiB");
        }

        // A label that is read wrongly would match no row.
        var strict = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), strict);
        try
        {
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            throw UsageException.InArgument("policy", $"'{path}' is not UTF-8 text");
        }
    }

    /// <summary>Counts values as if every alias were written out, before anything follows one.</summary>
    private static void RequireModest(string path, string text)
    {
        var parser = new Parser(new StringReader(text));
        Dictionary<AnchorName, int> sizes = [];
        int values = 0;

        UsageException Error(ParsingEvent at, string cause) => new PolicyLine(path, at.Start.Line).Error(cause);

        void Visit(int depth)
        {
            ParsingEvent start = parser.Consume<ParsingEvent>();
            int before = values;
            values += start is AnchorAlias alias ? SizeOf(alias) : 1;
            if (depth > MaxDepth || values > MaxValues)
            {
                throw Error(start, $"a policy may nest {MaxDepth} deep, and hold {MaxValues} values with its aliases");
            }

            if (start is NodeEvent node)
            {
                sizes.Remove(node.Anchor);
                VisitContent(node, depth);
                sizes[node.Anchor] = values - before;
            }
        }

        int SizeOf(AnchorAlias alias) => sizes.TryGetValue(alias.Value, out int size)
            ? size
            : throw Error(alias, $"*{alias.Value} names no finished value above it");

        bool TryClose() => parser.TryConsume<MappingEnd>(out _) || parser.TryConsume<SequenceEnd>(out _);

        void VisitContent(NodeEvent node, int depth)
        {
            if (!node.Tag.IsEmpty)
            {
                throw Error(node, "YAML reads ! as a tag. Quote the text, or write {not: value}");
            }

            HashSet<string> keys = [];
            while (node is not Scalar && !TryClose())
            {
                if (node is MappingStart)
                {
                    Scalar key = parser.Current as Scalar ?? throw Error(parser.Current!, "a key must be a text");
                    if (!keys.Add(key.Value))
                    {
                        throw Error(key, $"'{key.Value}' is given twice");
                    }

                    Visit(depth + 1);
                }

                Visit(depth + 1);
            }
        }

        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            Visit(0);
            parser.Consume<DocumentEnd>();
        }
    }
}
