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

ALTER TABLE elaboration ADD COLUMN unlocks BLOB NOT NULL DEFAULT x'';

-- Every earlier unit is a whole file.
ALTER TABLE placement ADD COLUMN lines_before INTEGER NOT NULL DEFAULT 0;
ALTER TABLE placement ADD COLUMN declarations_before INTEGER NOT NULL DEFAULT 0;

ALTER TABLE library ADD COLUMN unfinished TEXT;

DROP VIEW libraries;
CREATE VIEW libraries AS
SELECT l.name, l.snapshot_id AS snapshot, s.created, s.files, s.declarations, l.failed, l.unfinished
FROM library l LEFT JOIN snapshot s ON s.id = l.snapshot_id;

DROP VIEW declarations;
CREATE VIEW declarations AS
SELECT l.name AS library, c.id, c.name, c.kind, e.implicit, lower(hex(c.address)) AS hash,
       p.path AS file, p.lines_before + d.line AS line, p.rank,
       p.declarations_before + d.position AS position, d.derivation_id AS derivation,
       e.family_id AS family, p.inherited
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN declaration d ON d.unit_id = p.unit_id
JOIN constant c ON c.id = d.constant_id
JOIN elaboration e ON e.id = d.elaboration_id;

DROP VIEW claims;
CREATE VIEW claims AS
SELECT l.name AS library, c.id, c.directive,
       CASE WHEN c.status = 'checked'
        AND c.directive IN ('worlds', 'terminates', 'reduces', 'covers', 'unique', 'total')
        AND EXISTS (
         SELECT 1 FROM claim_family own
         CROSS JOIN claim_family reopened ON reopened.constant_id = own.constant_id
         CROSS JOIN claim thaw ON thaw.id = reopened.claim_id AND thaw.directive = 'thaw'
         CROSS JOIN placement q ON q.unit_id = thaw.unit_id
         WHERE own.claim_id = c.id AND q.library_id = l.id AND q.end_snapshot IS NULL
           AND (q.rank, q.lines_before, thaw.id) > (p.rank, p.lines_before, c.id))
       THEN 'assumed' ELSE c.status END AS status,
       c.text, p.path AS file, p.lines_before + c.line AS line, f.constant_id AS family
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL
JOIN claim c ON c.unit_id = p.unit_id
LEFT JOIN claim_family f ON f.claim_id = c.id;
