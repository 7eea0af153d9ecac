CREATE TABLE "Overload" (
    "id" SERIAL NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "endedAt" TIMESTAMP(3) NOT NULL,
    "requests" INTEGER NOT NULL,
    "refused" INTEGER NOT NULL,
    "agents" TEXT NOT NULL,

    CONSTRAINT "Overload_pkey" PRIMARY KEY ("id")
);
