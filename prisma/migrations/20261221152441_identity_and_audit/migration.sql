-- AlterTable
ALTER TABLE "domains" ADD COLUMN     "require_certificate" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "trusted_publishers" (
    "id" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "rule" JSONB NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "trusted_publishers_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_events" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "caller" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "org_id" TEXT,
    "outcome" TEXT NOT NULL,
    "code" TEXT,
    "detail" JSONB NOT NULL,
    "request_id" TEXT NOT NULL,

    CONSTRAINT "audit_events_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "trusted_publishers_org_id_idx" ON "trusted_publishers"("org_id");

-- CreateIndex
CREATE INDEX "audit_events_org_id_id_idx" ON "audit_events"("org_id", "id");

-- AddForeignKey
ALTER TABLE "trusted_publishers" ADD CONSTRAINT "trusted_publishers_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE;
