-- AlterTable
ALTER TABLE "Report" ADD COLUMN     "removalId" INTEGER;

-- AlterTable
ALTER TABLE "Token" ADD COLUMN     "rights" TEXT;
