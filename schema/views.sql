-- The stable views: later versions may add columns, and change nothing else. Each shows the last
-- accepted snapshot of every library. A declaration's `id` is the same in all libraries that have it.

CREATE VIEW libraries AS
SELECT l.name, l.snapshot_id AS snapshot, s.created, s.files, s.declarations, l.failed, l.unfinished
FROM library l LEFT JOIN snapshot s ON s.id = l.snapshot_id;

-- Source order is `rank`, then `position`.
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

-- Verdicts belong to the database, not to a library.
CREATE VIEW verdicts AS
SELECT v.id, v.predicate, iif(r.verdict_id IS NULL, v.outcome, 'revoked') AS outcome,
       o.name AS oracle, lower(hex(o.identity)) AS identity, lower(hex(v.judgement)) AS judgement,
       v.evidence, v.microseconds, v.created, v.origin, r.reason AS revocation
FROM verdict v
JOIN oracle o ON o.id = v.oracle_id
LEFT JOIN revocation r ON r.verdict_id = v.id;

-- A row for each family that a claim mentions. A later %thaw of one makes its proof an assumption.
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

-- How many steps of each rule a Eunoia proof has. `proof` is the id of its theorem.
CREATE VIEW rule_steps AS
SELECT l.name AS library, n.constant_id AS proof, j.key AS rule, j.value AS steps
FROM library l
JOIN placement p ON p.library_id = l.id AND p.end_snapshot IS NULL AND NOT p.inherited
JOIN note n ON n.unit_id = p.unit_id AND n.kind = 'steps'
JOIN json_each(n.value) j;
