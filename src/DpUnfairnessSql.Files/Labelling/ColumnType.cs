namespace DpUnfairnessSql.Files.Labelling;

/// <summary>What every value of an untyped file's column is.</summary>
internal enum ColumnType
{
    Text,
    Integer,
    Number,
    Date,
    Timestamp,
}
