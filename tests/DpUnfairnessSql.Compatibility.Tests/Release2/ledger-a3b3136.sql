-- A dump of a ledger that release a3b3136 wrote. Every later release must open this, so never edit it.
PRAGMA application_id = 1146111570;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE caps (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL,
    epsilon TEXT NOT NULL, delta TEXT NOT NULL);
INSERT INTO "caps" VALUES(1,'2026-12-21T17:08:50.9826525Z','2.5','0.000001');
CREATE TABLE charges (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL,
    function TEXT NOT NULL, source TEXT NOT NULL, criterion TEXT NOT NULL,
    epsilon TEXT NOT NULL, delta TEXT NOT NULL, arguments TEXT, refusal TEXT);
INSERT INTO "charges" VALUES(1,'2026-12-21T17:08:51.4937398Z','tvd_unfairness','people','sex ~ hired','0.25','0','{"source":"people","protected":"sex","outcome":"hired","epsilon":"0.25"}',NULL);
INSERT INTO "charges" VALUES(2,'2026-12-21T17:08:51.5622444Z','unfairness_cells','people','sex ~ hired | job','0.5','0.000000001','{"source":"people","protected":"sex","outcome":"hired","admissible":"job","epsilon":"0.5","delta":"1E-09"}',NULL);
INSERT INTO "charges" VALUES(3,'2026-12-21T17:08:52.3791127Z','tvd_unfairness','people','age ~ hired','0.125','0','{"source":"people","protected":"age","outcome":"hired","epsilon":"0.125","bins":{"age":["40"]}}','source: the criterion has more occupied cells than the limit of 1. Use bins or fewer columns, or raise the limit (MaxCells, --max-cells or DPFAIR_MAX_CELLS)');
CREATE TABLE spent (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    epsilon TEXT NOT NULL, delta TEXT NOT NULL);
INSERT INTO "spent" VALUES(1,'0.875','0.000000001');
COMMIT;
