-- CreateTable
CREATE TABLE "files" (
    "org_id" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "bytes" BYTEA NOT NULL,
    "last_revision" INTEGER NOT NULL,

    CONSTRAINT "files_pkey" PRIMARY KEY ("org_id","digest")
);

-- AddForeignKey
ALTER TABLE "files" ADD CONSTRAINT "files_org_id_fkey" FOREIGN KEY ("org_id") REFERENCES "domains"("org_id") ON DELETE RESTRICT ON UPDATE CASCADE;
