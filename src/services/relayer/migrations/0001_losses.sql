ALTER TABLE "jobs" ADD COLUMN "refused_since" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "foreign_code" text;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "covered_gas" numeric(78, 0);--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "lost_gas" numeric(78, 0);--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "lost_at" timestamp with time zone;--> statement-breakpoint
CREATE INDEX "jobs_queue_foreign_code_index" ON "jobs" USING btree ("queue","foreign_code");