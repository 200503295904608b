CREATE UNLOGGED TABLE "request_counts" (
	"slot" integer PRIMARY KEY NOT NULL,
	"tag" text NOT NULL,
	"requests" bigint NOT NULL,
	"ends_at" bigint NOT NULL
);
