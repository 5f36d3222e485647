-- AlterTable
ALTER TABLE "domains" ADD COLUMN     "servers_revision" INTEGER;

-- CreateTable
CREATE TABLE "server_histories" (
    "org_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "history" TEXT NOT NULL,
    "changed_at" TIMESTAMPTZ(3) NOT NULL,
    "removed_at" TIMESTAMPTZ(3),

    CONSTRAINT "server_histories_pkey" PRIMARY KEY ("org_id","name")
);

-- CreateIndex
CREATE INDEX "server_histories_org_id_changed_at_idx" ON "server_histories"("org_id", "changed_at");

-- AddForeignKey
ALTER TABLE "server_histories" ADD CONSTRAINT "server_histories_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE;
