CREATE TABLE "attempts" (
	"job" bigint NOT NULL,
	"number" bigint NOT NULL,
	"hash" text NOT NULL,
	"raw" text NOT NULL,
	"filler" boolean NOT NULL,
	"max_fee" numeric(78, 0) NOT NULL,
	"tip" numeric(78, 0),
	"created_at" timestamp with time zone NOT NULL,
	CONSTRAINT "attempts_job_number_pk" PRIMARY KEY("job","number")
);
--> statement-breakpoint
CREATE TABLE "jobs" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "jobs_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"queue" text NOT NULL,
	"nonce" bigint NOT NULL,
	"nullifier" text NOT NULL,
	"effect" text NOT NULL,
	"target" text NOT NULL,
	"data" text NOT NULL,
	"value" numeric(78, 0) NOT NULL,
	"gas" numeric(78, 0) NOT NULL,
	"deadline" bigint NOT NULL,
	"reserved" numeric(78, 0) NOT NULL,
	"status" text NOT NULL,
	"reason" text,
	"first_hash" text NOT NULL,
	"hash" text NOT NULL,
	"block" bigint,
	"block_hash" text,
	"created_at" timestamp with time zone NOT NULL,
	CONSTRAINT "jobs_queue_nonce_unique" UNIQUE("queue","nonce")
);
--> statement-breakpoint
CREATE TABLE "quotes" (
	"queue" text NOT NULL,
	"token" text NOT NULL,
	"gas_cost" numeric(78, 0) NOT NULL,
	"rate" numeric(78, 0) NOT NULL,
	"expires_at" bigint NOT NULL,
	CONSTRAINT "quotes_queue_token_gas_cost_rate_pk" PRIMARY KEY("queue","token","gas_cost","rate")
);
--> statement-breakpoint
ALTER TABLE "attempts" ADD CONSTRAINT "attempts_job_jobs_id_fk" FOREIGN KEY ("job") REFERENCES "public"."jobs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "attempts_hash_index" ON "attempts" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "jobs_queue_nullifier_index" ON "jobs" USING btree ("queue","nullifier");--> statement-breakpoint
CREATE INDEX "jobs_queue_block_index" ON "jobs" USING btree ("queue","block");