-- What a guarded session adds to macros.sql, and then how it locks the analyst's instance.

CREATE OR REPLACE TEMP MACRO published_tables() AS TABLE
SELECT unnest(entry) FROM (SELECT unnest(dpfair_published()) AS entry);

-- The spill folder would stay reachable, so it goes first.
SET temp_directory = '';
SET autoinstall_known_extensions = false;
SET autoload_known_extensions = false;
SET allow_persistent_secrets = false;
SET enable_external_access = false;
SET lock_configuration = true;
