-- CreateTable
CREATE TABLE "observations" (
    "subject" TEXT NOT NULL,
    "org_id" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "drift" TEXT NOT NULL,

    CONSTRAINT "observations_pkey" PRIMARY KEY ("subject")
);

-- CreateTable
CREATE TABLE "uptime_hours" (
    "subject" TEXT NOT NULL,
    "slot" INTEGER NOT NULL,
    "hour" INTEGER NOT NULL,
    "probes" INTEGER NOT NULL,
    "up" INTEGER NOT NULL,
    "total_ms" DOUBLE PRECISION NOT NULL,
    "max_ms" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "uptime_hours_pkey" PRIMARY KEY ("subject","slot")
);

-- CreateIndex
CREATE INDEX "observations_org_id_idx" ON "observations"("org_id");
