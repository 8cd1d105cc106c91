// Queries arrive in the server's encoding, which need not be UTF-8.

#include <gtest/gtest.h>

#include <string>

#include "support/connection.h"

namespace pg_paths {
namespace {

TEST(QueryEncoding, WorksInLatin1) {
  client::Connection outer;
  outer.execute("CREATE DATABASE query_encoding TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'");
  {
    client::Connection server("dbname=query_encoding client_encoding=UTF8");
    server.execute(R"(
        CREATE EXTENSION pg_paths;
        CREATE TABLE städte (name text PRIMARY KEY, größe int);
        CREATE TABLE wege (source text REFERENCES städte, target text REFERENCES städte);
        INSERT INTO städte VALUES ('Köln', 3), ('Münster', 1);
        INSERT INTO wege VALUES ('Köln', 'Münster'))");
    const auto gql = [&](const std::string& query) {
      return server.execute("SELECT gql('wege', $1)", {query}).text();
    };
    EXPECT_EQ(gql(R"(MATCH (:städte {name: 'K\u00f6ln'})->(ü) RETURN ü.größe)"),
              R"({"ü.größe": 1})");
    EXPECT_EQ(server
                  .execute("SELECT aql($1)", {"FOR p IN ANY K_PATHS 'städte/Köln' TO "
                                              "'städte/Münster' wege RETURN p.vertices[*].größe"})
                  .text(),
              "[3, 1]");
    try {
      gql(R"(RETURN '\u20ac')");
      ADD_FAILURE() << "LATIN1 has no euro sign";
    } catch (const client::SqlError& error) {
      EXPECT_EQ(error.sqlstate(), "22P05");
    }
  }
  outer.execute("DROP DATABASE query_encoding WITH (FORCE)");
}

}  // namespace
}  // namespace pg_paths
