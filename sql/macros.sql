-- The public functions. Each hands its arguments to dpfair_plan, which checks them and writes the
-- query that counts and releases, so the GROUP BY runs inside the caller's own query. A NULL named
-- argument takes its default. The extension creates these same macros in its own catalog.
--
-- This file is written from the declarations in SqlFunctions: docs/architecture.md says how.

CREATE OR REPLACE TEMP MACRO tvd_unfairness(
    source, protected, outcome, admissible, epsilon,
    method := NULL, confidence := NULL, bins := NULL, weight := NULL, k := NULL, chunk_size := NULL,
    timeout := NULL, favorable := NULL, labels := NULL, filter := NULL, per := NULL, person := NULL,
    max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL,
    once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'tvd_unfairness',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'method': method, 'confidence': confidence, 'bins': bins, 'weight': weight,
    'k': k, 'chunk_size': chunk_size, 'timeout': timeout, 'favorable': favorable, 'labels': labels,
    'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO repair_unfairness(
    source, protected, outcome, admissible, epsilon,
    method := NULL, chunk_size := NULL, timeout := NULL, confidence := NULL, bins := NULL,
    weight := NULL, k := NULL, favorable := NULL, labels := NULL, filter := NULL, per := NULL,
    person := NULL, max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL,
    time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'repair_unfairness',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'method': method, 'chunk_size': chunk_size, 'timeout': timeout,
    'confidence': confidence, 'bins': bins, 'weight': weight, 'k': k, 'favorable': favorable,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO topk_contribution(
    source, protected, outcome, admissible, epsilon,
    k := NULL, method := NULL, confidence := NULL, bins := NULL, weight := NULL, chunk_size := NULL,
    timeout := NULL, favorable := NULL, labels := NULL, filter := NULL, per := NULL, person := NULL,
    max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL,
    once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'topk_contribution',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'k': k, 'method': method, 'confidence': confidence, 'bins': bins,
    'weight': weight, 'chunk_size': chunk_size, 'timeout': timeout, 'favorable': favorable,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO mi_unfairness(
    source, protected, outcome, admissible, epsilon,
    confidence := NULL, bins := NULL, weight := NULL, method := NULL, k := NULL, chunk_size := NULL,
    timeout := NULL, favorable := NULL, labels := NULL, filter := NULL, per := NULL, person := NULL,
    max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL,
    once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'mi_unfairness',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'confidence': confidence, 'bins': bins, 'weight': weight, 'method': method,
    'k': k, 'chunk_size': chunk_size, 'timeout': timeout, 'favorable': favorable, 'labels': labels,
    'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO total_unfairness(
    source, criteria, epsilon,
    measure := NULL, confidence := NULL, bins := NULL, weight := NULL, method := NULL, k := NULL,
    chunk_size := NULL, timeout := NULL, favorable := NULL, labels := NULL, filter := NULL,
    per := NULL, person := NULL, max_weight := NULL, private_size := NULL, delta := NULL,
    sampling := NULL, time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'total_unfairness',
    'source': source, 'criteria': criteria, 'epsilon': epsilon, 'measure': measure,
    'confidence': confidence, 'bins': bins, 'weight': weight, 'method': method, 'k': k,
    'chunk_size': chunk_size, 'timeout': timeout, 'favorable': favorable, 'labels': labels,
    'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO unfairness_audit(
    source, criteria, epsilon,
    measures := NULL, confidence := NULL, bins := NULL, weight := NULL, method := NULL, k := NULL,
    chunk_size := NULL, timeout := NULL, favorable := NULL, labels := NULL, filter := NULL,
    per := NULL, person := NULL, max_weight := NULL, private_size := NULL, delta := NULL,
    sampling := NULL, time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'unfairness_audit',
    'source': source, 'criteria': criteria, 'epsilon': epsilon, 'measures': measures,
    'confidence': confidence, 'bins': bins, 'weight': weight, 'method': method, 'k': k,
    'chunk_size': chunk_size, 'timeout': timeout, 'favorable': favorable, 'labels': labels,
    'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'once': once
}));

CREATE OR REPLACE TEMP MACRO fairness_gate(
    source, protected, outcome, admissible, epsilon, threshold,
    measure := NULL, confidence := NULL, bins := NULL, weight := NULL, method := NULL, k := NULL,
    chunk_size := NULL, timeout := NULL, min_people := NULL, explain := NULL, favorable := NULL,
    labels := NULL, filter := NULL, per := NULL, person := NULL, max_weight := NULL,
    private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL, strict := NULL,
    reference := NULL, unknown := NULL, adverse := NULL, max_value := NULL, monitor := NULL,
    alarm := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'fairness_gate',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'threshold': threshold, 'measure': measure, 'confidence': confidence,
    'bins': bins, 'weight': weight, 'method': method, 'k': k, 'chunk_size': chunk_size,
    'timeout': timeout, 'min_people': min_people, 'explain': explain, 'favorable': favorable,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'strict': strict, 'reference': reference, 'unknown': unknown, 'adverse': adverse,
    'max_value': max_value, 'monitor': monitor, 'alarm': alarm, 'once': once
}));

CREATE OR REPLACE TEMP MACRO assert_fair(
    source, protected, outcome, admissible, epsilon, threshold,
    measure := NULL, confidence := NULL, bins := NULL, weight := NULL, method := NULL, k := NULL,
    chunk_size := NULL, timeout := NULL, min_people := NULL, explain := NULL, favorable := NULL,
    labels := NULL, filter := NULL, per := NULL, person := NULL, max_weight := NULL,
    private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL, strict := NULL,
    reference := NULL, unknown := NULL, adverse := NULL, max_value := NULL, monitor := NULL,
    alarm := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'assert_fair',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'threshold': threshold, 'measure': measure, 'confidence': confidence,
    'bins': bins, 'weight': weight, 'method': method, 'k': k, 'chunk_size': chunk_size,
    'timeout': timeout, 'min_people': min_people, 'explain': explain, 'favorable': favorable,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'strict': strict, 'reference': reference, 'unknown': unknown, 'adverse': adverse,
    'max_value': max_value, 'monitor': monitor, 'alarm': alarm, 'once': once
}));

CREATE OR REPLACE TEMP MACRO unfairness_cells(
    source, protected, outcome, admissible, epsilon,
    delta := NULL, k := NULL, bins := NULL, weight := NULL, favorable := NULL, labels := NULL,
    filter := NULL, per := NULL, person := NULL, max_weight := NULL, private_size := NULL,
    sampling := NULL, time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'unfairness_cells',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'delta': delta, 'k': k, 'bins': bins, 'weight': weight,
    'favorable': favorable, 'labels': labels, 'filter': filter, 'per': per, 'person': person,
    'max_weight': max_weight, 'private_size': private_size, 'sampling': sampling,
    'time_zone': time_zone, 'once': once
}));

CREATE OR REPLACE TEMP MACRO group_rates(
    source, protected, outcome, admissible, epsilon,
    favorable := NULL, min_people := NULL, confidence := NULL, bins := NULL, weight := NULL,
    labels := NULL, filter := NULL, per := NULL, person := NULL, max_weight := NULL,
    private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL, reference := NULL,
    unknown := NULL, adverse := NULL, max_value := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'group_rates',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'favorable': favorable, 'min_people': min_people, 'confidence': confidence,
    'bins': bins, 'weight': weight, 'labels': labels, 'filter': filter, 'per': per,
    'person': person, 'max_weight': max_weight, 'private_size': private_size, 'delta': delta,
    'sampling': sampling, 'time_zone': time_zone, 'reference': reference, 'unknown': unknown,
    'adverse': adverse, 'max_value': max_value, 'once': once
}));

CREATE OR REPLACE TEMP MACRO reweighing(
    source, protected, outcome, admissible, epsilon,
    delta := NULL, bins := NULL, weight := NULL, favorable := NULL, labels := NULL, filter := NULL,
    per := NULL, person := NULL, max_weight := NULL, private_size := NULL, sampling := NULL,
    time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'reweighing',
    'source': source, 'protected': protected, 'outcome': outcome, 'admissible': admissible,
    'epsilon': epsilon, 'delta': delta, 'bins': bins, 'weight': weight, 'favorable': favorable,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'sampling': sampling, 'time_zone': time_zone, 'once': once
}));

CREATE OR REPLACE TEMP MACRO fairness_snapshot(
    source, columns, epsilon,
    bins := NULL, weight := NULL, favorable := NULL, labels := NULL, filter := NULL, per := NULL,
    person := NULL, max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL,
    time_zone := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'fairness_snapshot',
    'source': source, 'columns': columns, 'epsilon': epsilon, 'bins': bins, 'weight': weight,
    'favorable': favorable, 'labels': labels, 'filter': filter, 'per': per, 'person': person,
    'max_weight': max_weight, 'private_size': private_size, 'delta': delta, 'sampling': sampling,
    'time_zone': time_zone, 'once': once
}));

CREATE OR REPLACE TEMP MACRO model_rates(
    source, protected, decision, truth, epsilon,
    favorable := NULL, truth_favorable := NULL, min_people := NULL, confidence := NULL,
    bins := NULL, weight := NULL, labels := NULL, filter := NULL, per := NULL, person := NULL,
    max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL,
    reference := NULL, unknown := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'model_rates',
    'source': source, 'protected': protected, 'decision': decision, 'truth': truth,
    'epsilon': epsilon, 'favorable': favorable, 'truth_favorable': truth_favorable,
    'min_people': min_people, 'confidence': confidence, 'bins': bins, 'weight': weight,
    'labels': labels, 'filter': filter, 'per': per, 'person': person, 'max_weight': max_weight,
    'private_size': private_size, 'delta': delta, 'sampling': sampling, 'time_zone': time_zone,
    'reference': reference, 'unknown': unknown, 'once': once
}));

CREATE OR REPLACE TEMP MACRO worst_groups(
    source, protected, outcome, epsilon,
    favorable := NULL, depth := NULL, k := NULL, min_people := NULL, confidence := NULL,
    bins := NULL, weight := NULL, labels := NULL, filter := NULL, per := NULL, person := NULL,
    max_weight := NULL, private_size := NULL, delta := NULL, sampling := NULL, time_zone := NULL,
    adverse := NULL, once := NULL
) AS TABLE FROM query(dpfair_plan({
    'function': 'worst_groups',
    'source': source, 'protected': protected, 'outcome': outcome, 'epsilon': epsilon,
    'favorable': favorable, 'depth': depth, 'k': k, 'min_people': min_people,
    'confidence': confidence, 'bins': bins, 'weight': weight, 'labels': labels, 'filter': filter,
    'per': per, 'person': person, 'max_weight': max_weight, 'private_size': private_size,
    'delta': delta, 'sampling': sampling, 'time_zone': time_zone, 'adverse': adverse, 'once': once
}));

CREATE OR REPLACE TEMP MACRO privacy_budget() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_budget()) AS entry);

CREATE OR REPLACE TEMP MACRO privacy_ledger() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_charge()) AS entry);

CREATE OR REPLACE TEMP MACRO privacy_results() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_result()) AS entry);
