#!/usr/bin/env node
import "./fresh.cjs";

await import("../dist/cli.js");
