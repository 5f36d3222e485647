-- CreateTable
CREATE TABLE "peers" (
    "name" TEXT NOT NULL,
    "id" UUID NOT NULL,
    "settings" TEXT NOT NULL,
    "declared" BOOLEAN NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 0,
    "reading" TEXT,
    "changed_at" TIMESTAMPTZ(3),
    "stale_since" TIMESTAMPTZ(3),
    "stale_code" TEXT,
    "stale_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "peers_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "peer_domains" (
    "peer" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "copy" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "changed_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "peer_domains_pkey" PRIMARY KEY ("peer","org_id")
);

-- CreateIndex
CREATE INDEX "peer_domains_peer_version_idx" ON "peer_domains"("peer", "version");

-- AddForeignKey
ALTER TABLE "peer_domains" ADD CONSTRAINT "peer_domains_peer_fkey" FOREIGN KEY ("peer") REFERENCES "peers"("name") ON DELETE CASCADE ON UPDATE CASCADE;
