-- A pipeline that builds its training table only from data that passes its gates.
--   dpfair query --file sql/examples/gated_pipeline.sql --ledger adult.ledger --budget 5

-- Unless the verdict is pass, assert_fair raises, this statement creates nothing, and the script stops.
CREATE TABLE training AS
SELECT person.*
FROM adult AS person, assert_fair('adult', 'race', 'income', 'hours', 0.5, 0.005);

-- fairness_gate does not raise, so a step can branch on it. One call is one charge, however many rows it guards.
CREATE TABLE sex_gate AS
FROM fairness_gate('adult', 'sex', 'income', 'hours', 0.5, 0.005);

CREATE TABLE for_review AS
FROM training WHERE NOT (SELECT passed FROM sex_gate);

SELECT verdict AS sex_verdict, (SELECT count(*) FROM for_review) AS rows_for_review, epsilon_spent
FROM sex_gate, privacy_budget();
