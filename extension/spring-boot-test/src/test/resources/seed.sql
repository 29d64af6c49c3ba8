INSERT INTO trees (name) VALUES ('Seeded');
