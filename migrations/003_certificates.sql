CREATE TABLE claim_relies (
  claim_id   INTEGER NOT NULL REFERENCES claim,
  verdict_id INTEGER NOT NULL REFERENCES verdict,
  PRIMARY KEY (claim_id, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_relies_by_verdict ON claim_relies (verdict_id);

-- The program then proves each stored claim again, and fills this in: see src/verify/migration.cpp.
ALTER TABLE proof ADD COLUMN lemmas BLOB NOT NULL DEFAULT x'';

-- How many steps of each rule a Eunoia proof has. `proof` is the id of its theorem.
CREATE VIEW rule_steps AS
SELECT l.name AS library, n.constant_id AS proof, j.key AS rule, j.value AS steps
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL AND NOT p.inherited
JOIN note n ON n.unit_id = p.unit_id AND n.kind = 'steps'
JOIN json_each(n.value) j;
