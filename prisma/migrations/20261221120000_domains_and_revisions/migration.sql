CREATE TABLE "domains" (
    "org_id" TEXT NOT NULL,
    "head" INTEGER NOT NULL DEFAULT 0,
    "live" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "retired_at" TIMESTAMPTZ(3),
    "commit" TEXT,
    "committed_at" TIMESTAMPTZ(3),
    "commit_ancestors" TEXT[],
    CONSTRAINT "domains_pkey" PRIMARY KEY ("org_id")
);

CREATE TABLE "host_grants" (
    "host" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    CONSTRAINT "host_grants_pkey" PRIMARY KEY ("host"),
    CONSTRAINT "host_grants_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE
);
CREATE INDEX "host_grants_org_id_idx" ON "host_grants"("org_id");

CREATE TABLE "revisions" (
    "org_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "digest" TEXT NOT NULL,
    "manifest" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "commit" TEXT,
    "rollback_of" INTEGER,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "revisions_pkey" PRIMARY KEY ("org_id", "number"),
    CONSTRAINT "revisions_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE FUNCTION "refuse_update"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'Rows of % are immutable', TG_TABLE_NAME;
END
$$;
CREATE TRIGGER "revisions_immutable" BEFORE UPDATE ON "revisions" FOR EACH ROW EXECUTE FUNCTION "refuse_update"();

CREATE TABLE "requirements" (
    "id" BIGSERIAL NOT NULL,
    "org_id" TEXT NOT NULL,
    "reference" TEXT NOT NULL,
    "target_org_id" TEXT NOT NULL,
    "target_reference" TEXT NOT NULL,
    CONSTRAINT "requirements_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "requirements_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE
);
CREATE INDEX "requirements_org_id_idx" ON "requirements"("org_id");
CREATE INDEX "requirements_target_org_id_idx" ON "requirements"("target_org_id");

CREATE TABLE "api_tokens" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "scopes" TEXT[],
    "groups" TEXT[],
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),
    CONSTRAINT "api_tokens_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "api_tokens_hash_key" ON "api_tokens"("hash");

CREATE TABLE "changes" (
    "seq" BIGINT NOT NULL,
    "id" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "data" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "changes_pkey" PRIMARY KEY ("seq")
);

CREATE TABLE "change_head" (
    "id" INTEGER NOT NULL,
    "seq" BIGINT NOT NULL,
    CONSTRAINT "change_head_pkey" PRIMARY KEY ("id")
);
INSERT INTO "change_head" ("id", "seq") VALUES (1, 0);
