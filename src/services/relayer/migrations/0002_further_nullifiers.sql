ALTER TABLE "jobs" ADD COLUMN "further_nullifiers" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
CREATE INDEX "jobs_further_nullifiers_index" ON "jobs" USING gin ("further_nullifiers");