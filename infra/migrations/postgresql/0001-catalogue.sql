-- CreateTable
CREATE TABLE "Campaign" (
    "name" TEXT NOT NULL,
    "definition" TEXT NOT NULL,
    "run" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "request" TEXT,
    "reason" TEXT,
    "changes" TEXT NOT NULL,
    "numerics" INTEGER NOT NULL,
    "engine" TEXT NOT NULL,
    "host" TEXT NOT NULL,
    "pid" INTEGER NOT NULL,
    "startedAt" DOUBLE PRECISION NOT NULL,
    "aliveAt" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Campaign_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Point" (
    "run" TEXT NOT NULL,
    "index" INTEGER NOT NULL,
    "campaign" TEXT NOT NULL,
    "group" INTEGER NOT NULL,
    "isListed" BOOLEAN NOT NULL,
    "wanted" INTEGER NOT NULL,
    "reached" INTEGER NOT NULL,
    "series" TEXT NOT NULL,
    "screening" TEXT,
    "dilute" TEXT NOT NULL,
    "spec" TEXT NOT NULL,

    CONSTRAINT "Point_pkey" PRIMARY KEY ("run","index")
);

-- CreateTable
CREATE TABLE "Result" (
    "series" TEXT NOT NULL,
    "sample" INTEGER NOT NULL,
    "status" TEXT NOT NULL,
    "run" TEXT NOT NULL,
    "recordedAt" DOUBLE PRECISION NOT NULL,
    "reason" TEXT,
    "row" TEXT NOT NULL,
    "details" TEXT,

    CONSTRAINT "Result_pkey" PRIMARY KEY ("series","sample")
);

-- CreateTable
CREATE TABLE "ScreenedBlock" (
    "screening" TEXT NOT NULL,
    "first" INTEGER NOT NULL,
    "count" INTEGER NOT NULL,
    "accepted" TEXT NOT NULL,
    "bins" BYTEA NOT NULL,

    CONSTRAINT "ScreenedBlock_pkey" PRIMARY KEY ("screening","first")
);

-- CreateTable
CREATE TABLE "Image" (
    "key" TEXT NOT NULL,
    "content" BYTEA NOT NULL,

    CONSTRAINT "Image_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Claim" (
    "campaign" TEXT NOT NULL,
    "key" TEXT NOT NULL,

    CONSTRAINT "Claim_pkey" PRIMARY KEY ("campaign","key")
);

-- CreateIndex
CREATE INDEX "Point_run_group_idx" ON "Point"("run", "group");

-- CreateIndex
CREATE INDEX "Point_campaign_idx" ON "Point"("campaign");

-- CreateIndex
CREATE INDEX "Claim_key_idx" ON "Claim"("key");
