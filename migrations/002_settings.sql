-- Every earlier verdict is from the first revision of its oracle.
ALTER TABLE verdict ADD COLUMN revision INTEGER NOT NULL DEFAULT 1;
ALTER TABLE verdict ADD COLUMN setting BLOB NOT NULL DEFAULT x'';
