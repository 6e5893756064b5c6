-- Format 1, from nothing. schema/ has the comments.
CREATE TABLE pack (
  id    INTEGER PRIMARY KEY,
  hash  BLOB NOT NULL UNIQUE,
  bytes BLOB NOT NULL
) STRICT;
CREATE TABLE constant (
  id         INTEGER PRIMARY KEY,
  address    BLOB NOT NULL UNIQUE,
  name       TEXT NOT NULL,
  kind       TEXT NOT NULL,
  occurrence INTEGER NOT NULL,
  content    BLOB,
  pack_id    INTEGER NOT NULL REFERENCES pack
) STRICT;
CREATE TABLE derivation (
  id          INTEGER PRIMARY KEY,
  constant_id INTEGER NOT NULL REFERENCES constant,
  checker     TEXT NOT NULL,
  pack_id     INTEGER REFERENCES pack,
  verdicts    BLOB NOT NULL
) STRICT;
CREATE INDEX derivation_by_constant ON derivation (constant_id);
CREATE TABLE uses (
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  constant_id   INTEGER NOT NULL REFERENCES constant,
  PRIMARY KEY (derivation_id, constant_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX uses_by_constant ON uses (constant_id);
CREATE TABLE oracle (
  id       INTEGER PRIMARY KEY,
  identity BLOB NOT NULL UNIQUE,
  name     TEXT NOT NULL
) STRICT;
CREATE TABLE verdict (
  id           INTEGER PRIMARY KEY,
  judgement    BLOB NOT NULL,
  oracle_id    INTEGER NOT NULL REFERENCES oracle,
  basis        BLOB NOT NULL,
  outcome      TEXT NOT NULL CHECK (outcome IN ('holds', 'assumed', 'fails', 'unknown')),
  predicate    TEXT NOT NULL,
  pack_id      INTEGER NOT NULL REFERENCES pack,
  root         INTEGER NOT NULL,
  evidence     TEXT NOT NULL,
  microseconds INTEGER NOT NULL,
  created      TEXT NOT NULL,
  origin       TEXT,
  trusted      INTEGER NOT NULL DEFAULT 1,
  is_opinion   INTEGER NOT NULL DEFAULT 0,
  UNIQUE (judgement, oracle_id, basis, outcome)
) STRICT;
CREATE TABLE witness (
  question   BLOB NOT NULL,
  verdict_id INTEGER NOT NULL REFERENCES verdict,
  PRIMARY KEY (question, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX witness_by_verdict ON witness (verdict_id);
CREATE TABLE revocation (
  verdict_id INTEGER PRIMARY KEY REFERENCES verdict,
  reason     TEXT NOT NULL,
  created    TEXT NOT NULL
) STRICT;
CREATE INDEX verdict_untrusted ON verdict (id) WHERE NOT trusted;
CREATE VIEW doubtful_verdict AS
SELECT verdict_id FROM revocation UNION ALL SELECT id FROM verdict WHERE NOT trusted;
CREATE TABLE relies (
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  verdict_id    INTEGER NOT NULL REFERENCES verdict,
  remark        TEXT,
  PRIMARY KEY (derivation_id, verdict_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX relies_by_verdict ON relies (verdict_id);
CREATE TABLE elaboration (
  id            INTEGER PRIMARY KEY,
  key           BLOB NOT NULL,
  wording       INTEGER NOT NULL,
  conditions    BLOB NOT NULL,
  derivation_id INTEGER NOT NULL REFERENCES derivation,
  family_id     INTEGER REFERENCES constant,
  implicit      INTEGER NOT NULL,
  style         INTEGER NOT NULL,
  binder_names  TEXT NOT NULL
) STRICT;
CREATE INDEX elaboration_by_key ON elaboration (key);
CREATE TABLE source (
  id     INTEGER PRIMARY KEY,
  hash   BLOB NOT NULL UNIQUE,
  text   TEXT NOT NULL
) STRICT;
CREATE TABLE unit (
  id         INTEGER PRIMARY KEY,
  key        BLOB NOT NULL,
  source_id  INTEGER REFERENCES source,
  conditions BLOB NOT NULL,
  summary    BLOB NOT NULL
) STRICT;
CREATE INDEX unit_by_key ON unit (key);
CREATE TABLE declaration (
  unit_id        INTEGER NOT NULL REFERENCES unit,
  position       INTEGER NOT NULL,
  constant_id    INTEGER NOT NULL REFERENCES constant,
  derivation_id  INTEGER NOT NULL REFERENCES derivation,
  elaboration_id INTEGER NOT NULL REFERENCES elaboration,
  line           INTEGER NOT NULL,
  first_byte     INTEGER NOT NULL,
  end_byte       INTEGER NOT NULL,
  PRIMARY KEY (unit_id, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX declaration_by_constant ON declaration (constant_id);
CREATE TABLE note (
  unit_id     INTEGER NOT NULL REFERENCES unit,
  position    INTEGER NOT NULL,
  constant_id INTEGER NOT NULL REFERENCES constant,
  kind        TEXT NOT NULL,
  value       TEXT NOT NULL,
  PRIMARY KEY (unit_id, position)
) STRICT, WITHOUT ROWID;
CREATE TABLE claim (
  id        INTEGER PRIMARY KEY,
  unit_id   INTEGER NOT NULL REFERENCES unit,
  directive TEXT NOT NULL,
  status    TEXT NOT NULL CHECK (status IN ('unchecked', 'assumed', 'checked')),
  text      TEXT NOT NULL,
  line      INTEGER NOT NULL
) STRICT;
CREATE INDEX claim_by_unit ON claim (unit_id);
CREATE TABLE claim_family (
  claim_id    INTEGER NOT NULL REFERENCES claim,
  constant_id INTEGER NOT NULL REFERENCES constant,
  PRIMARY KEY (claim_id, constant_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX claim_family_by_constant ON claim_family (constant_id);
CREATE TABLE library (
  id          INTEGER PRIMARY KEY,
  name        TEXT NOT NULL UNIQUE,
  snapshot_id INTEGER REFERENCES snapshot,
  inputs      TEXT NOT NULL,
  failed      TEXT
) STRICT;
CREATE TABLE snapshot (
  id           INTEGER PRIMARY KEY AUTOINCREMENT,
  library_id   INTEGER NOT NULL REFERENCES library,
  created      TEXT NOT NULL,
  checker      TEXT NOT NULL,
  files        INTEGER NOT NULL,
  declarations INTEGER NOT NULL
) STRICT;
CREATE INDEX snapshot_by_library ON snapshot (library_id);
CREATE TABLE placement (
  id             INTEGER PRIMARY KEY,
  library_id     INTEGER NOT NULL REFERENCES library,
  rank           INTEGER NOT NULL,
  path           TEXT NOT NULL,
  unit_id        INTEGER NOT NULL REFERENCES unit,
  inherited      INTEGER NOT NULL,
  first_snapshot INTEGER NOT NULL,
  end_snapshot   INTEGER
) STRICT;
CREATE INDEX placement_by_library ON placement (library_id, end_snapshot, rank);
CREATE INDEX placement_by_unit ON placement (unit_id, library_id, end_snapshot);
CREATE VIEW libraries AS
SELECT l.name, l.snapshot_id AS snapshot, s.created, s.files, s.declarations, l.failed
FROM library l LEFT JOIN snapshot s ON s.id = l.snapshot_id;
CREATE VIEW declarations AS
SELECT l.name AS library, c.id, c.name, c.kind, e.implicit, lower(hex(c.address)) AS hash,
       p.path AS file, d.line, p.rank, d.position, d.derivation_id AS derivation,
       e.family_id AS family, p.inherited
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN declaration d ON d.unit_id = p.unit_id
JOIN constant c ON c.id = d.constant_id
JOIN elaboration e ON e.id = d.elaboration_id;
CREATE VIEW dependencies AS
SELECT l.name AS library, d.constant_id AS declaration, u.constant_id AS used
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN declaration d ON d.unit_id = p.unit_id
JOIN uses u ON u.derivation_id = d.derivation_id;
CREATE VIEW reliances AS
SELECT l.name AS library, d.constant_id AS declaration, r.verdict_id AS verdict, r.remark
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN declaration d ON d.unit_id = p.unit_id
JOIN relies r ON r.derivation_id = d.derivation_id;
CREATE VIEW verdicts AS
SELECT v.id, v.predicate, iif(r.verdict_id IS NULL, v.outcome, 'revoked') AS outcome,
       o.name AS oracle, lower(hex(o.identity)) AS identity, lower(hex(v.judgement)) AS judgement,
       v.evidence, v.microseconds, v.created, v.origin, r.reason AS revocation
FROM verdict v
JOIN oracle o ON o.id = v.oracle_id
LEFT JOIN revocation r ON r.verdict_id = v.id;
CREATE VIEW claims AS
SELECT l.name AS library, c.id, c.directive, c.status, c.text, p.path AS file, c.line,
       f.constant_id AS family
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN claim c ON c.unit_id = p.unit_id
LEFT JOIN claim_family f ON f.claim_id = c.id;
