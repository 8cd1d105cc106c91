// Runs Cypher in an in-memory Kuzu database, for the benchmark.
//
// Reads a line for each call: a statement, then its $source and $target if it has them, separated
// by tabs. Writes a line for each: the milliseconds taken, then the column "answer" of each row;
// or the milliseconds and "over" if the time limit, given as the only argument, stopped it.
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Connection, Database } from "kuzu";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const connection = new Connection(new Database());
connection.initSync();
connection.setQueryTimeout(Number(process.argv[2]));

/** @type {Map<string, import("kuzu").PreparedStatement>} */
const prepared = new Map();

/**
 * @param {import("kuzu").PreparedStatement} statement
 * @param {Record<string, number>} parameters
 * @returns {string[]}
 */
function answers(statement, parameters) {
  try {
    return [connection.executeSync(statement, parameters)].flat().flatMap((result) => {
      const rows = result.getAllSync();
      result.close();
      return rows.filter((row) => "answer" in row).map((row) => String(row.answer));
    });
  } catch (error) {
    if (String(error).includes("Interrupted")) return ["over"];
    throw error;
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const [text, source, target] = line.split("\t");
  const statement = prepared.get(text) ?? connection.prepareSync(text);
  prepared.set(text, statement);
  const start = performance.now();
  const values = answers(statement, source ? { source: +source, target: +target } : {});
  console.log(performance.now() - start, ...values);
}
