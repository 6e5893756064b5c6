-- Every earlier verdict is from the first revision of its oracle.
ALTER TABLE verdict ADD COLUMN revision INTEGER NOT NULL DEFAULT 1;
ALTER TABLE verdict ADD COLUMN setting BLOB NOT NULL DEFAULT x'';


CREATE TABLE theory (
  unit_id    INTEGER PRIMARY KEY REFERENCES unit,
  conditions BLOB NOT NULL,
  journal    BLOB NOT NULL
) STRICT;

CREATE TABLE proof (
  id         INTEGER PRIMARY KEY,
  key        BLOB NOT NULL,
  conditions BLOB NOT NULL,
  splits     BLOB NOT NULL
) STRICT;
CREATE INDEX proof_by_key ON proof (key);

-- Every earlier claim of the metatheory is unchecked, and has no proof.
ALTER TABLE claim ADD COLUMN proof_id INTEGER REFERENCES proof;
CREATE INDEX claim_by_proof ON claim (proof_id) WHERE proof_id IS NOT NULL;
