namespace DpUnfairnessSql.Files;

/// <summary>What 01/02/2024 means.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}
