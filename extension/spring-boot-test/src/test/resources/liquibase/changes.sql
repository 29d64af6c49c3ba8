--liquibase formatted sql
--changeset orchard:1
CREATE TABLE by_liquibase (id int);
