-- AlterTable
ALTER TABLE "domains" ADD COLUMN "require_approval" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "revisions" ADD COLUMN "approver" TEXT;

-- AlterTable
ALTER TABLE "files" ADD COLUMN "held" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "drafts" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "base_revision" INTEGER NOT NULL,
    "edits" TEXT NOT NULL,
    "editors" TEXT[],
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "revision" INTEGER,
    "published_at" TIMESTAMPTZ(3),

    CONSTRAINT "drafts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "approvals" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "manifest" TEXT,
    "terms" TEXT NOT NULL,
    "requester" TEXT NOT NULL,
    "contributors" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "decided_at" TIMESTAMPTZ(3),
    "decided_by" TEXT,
    "reason" TEXT,
    "revision" INTEGER,

    CONSTRAINT "approvals_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "drafts_org_id_name_idx" ON "drafts"("org_id", "name");

-- CreateIndex
CREATE INDEX "approvals_org_id_created_at_idx" ON "approvals"("org_id", "created_at");
