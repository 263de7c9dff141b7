-- Measure first, then run the GROUP BY: the exploration use case of Vologdin, Tao and Gilad (2026).
--   dpfair query --file sql/examples/exploration.sql

-- Which comparisons is this table's bias likely to shape?
CREATE TABLE warnings AS
FROM unfairness_audit('adult', ['sex ~ income', 'race ~ income'], 1.0, measures := ['tvd']);

-- Then the comparisons, each beside its warning. These rates are exact, so they are for the data's
-- owner alone. unfairness_cells gives rates that can be published.
WITH rates AS (
    SELECT 'sex ~ income' AS criterion, sex AS "group", avg((income = '>50K')::INTEGER) AS high_income FROM adult GROUP BY sex
    UNION ALL
    SELECT 'race ~ income', race, avg((income = '>50K')::INTEGER) FROM adult GROUP BY race
)
SELECT criterion, value AS tvd, "group", high_income
FROM warnings JOIN rates USING (criterion)
ORDER BY tvd DESC, high_income DESC;
