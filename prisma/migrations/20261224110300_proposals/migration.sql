-- CreateTable
CREATE TABLE "conversations" (
    "id" TEXT NOT NULL,
    "from_org" TEXT NOT NULL,
    "to_org" TEXT NOT NULL,
    "session_id" TEXT NOT NULL,
    "turns" INTEGER NOT NULL,
    "shared_by" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "conversations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "messages" (
    "conversation_id" TEXT NOT NULL,
    "turn" INTEGER NOT NULL,
    "from_org" TEXT NOT NULL,
    "idempotency_key" TEXT,
    "digest" TEXT NOT NULL,
    "envelope" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "messages_pkey" PRIMARY KEY ("conversation_id","turn")
);

-- CreateTable
CREATE TABLE "proposals" (
    "id" TEXT NOT NULL,
    "from_org" TEXT NOT NULL,
    "to_org" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "withdrawn" BOOLEAN NOT NULL DEFAULT false,
    "summary" TEXT NOT NULL,
    "priority" TEXT NOT NULL,
    "body" TEXT,
    "links" TEXT,
    "capability" TEXT,
    "rights" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "accepted_at" TIMESTAMPTZ(3),
    "implemented_at" TIMESTAMPTZ(3),

    CONSTRAINT "proposals_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "conversations_to_org_idx" ON "conversations"("to_org");

-- CreateIndex
CREATE UNIQUE INDEX "conversations_from_org_to_org_session_id_key" ON "conversations"("from_org", "to_org", "session_id");

-- CreateIndex
CREATE UNIQUE INDEX "messages_from_org_idempotency_key_key" ON "messages"("from_org", "idempotency_key");

-- CreateIndex
CREATE INDEX "proposals_to_org_status_idx" ON "proposals"("to_org", "status");

-- CreateIndex
CREATE INDEX "proposals_from_org_to_org_idx" ON "proposals"("from_org", "to_org");

-- AddForeignKey
ALTER TABLE "messages" ADD CONSTRAINT "messages_conversation_id_fkey" FOREIGN KEY ("conversation_id") REFERENCES "conversations"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "proposals" ADD CONSTRAINT "proposals_id_fkey" FOREIGN KEY ("id") REFERENCES "conversations"("id") ON DELETE CASCADE ON UPDATE CASCADE;
