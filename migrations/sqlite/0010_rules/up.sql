-- Whether only its members can get roles in it.
ALTER TABLE clients ADD COLUMN is_closed BOOLEAN NOT NULL DEFAULT FALSE;
