CREATE TABLE claim_relies (
  claim_id   INTEGER NOT NULL REFERENCES claim,
  verdict_id INTEGER NOT NULL REFERENCES verdict,
  PRIMARY KEY (claim_id, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_relies_by_verdict ON claim_relies (verdict_id);

-- The program then proves each stored claim again, and fills this in: see src/verify/migration.cpp.
ALTER TABLE proof ADD COLUMN lemmas BLOB NOT NULL DEFAULT x'';
