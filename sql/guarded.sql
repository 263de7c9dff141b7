-- What a guarded session adds to macros.sql, and then how it locks the analyst's instance.

CREATE OR REPLACE TEMP MACRO published_tables() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_published()) AS entry);

CREATE OR REPLACE TEMP MACRO published_labels() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_declared()) AS entry);

-- With a second thread, DuckDB's first one spins while a call waits for its counts, and takes a core from the counting.
SET threads = 1;

-- DuckDB would take these from the machine.
SET TimeZone = 'UTC';
SET Calendar = 'gregorian';

-- The spill folder would stay reachable, so it goes first.
SET temp_directory = '';
SET autoinstall_known_extensions = false;
SET autoload_known_extensions = false;
SET allow_persistent_secrets = false;
SET enable_external_access = false;
SET lock_configuration = true;
