// The cache's files: their limit, and what happens when they are damaged or cannot be written.

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <fstream>
#include <functional>

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::IsEmpty;

class CacheFiles : public CacheTest {
 protected:
  std::uintmax_t total_size() {
    std::uintmax_t bytes = 0;
    for (const fs::path& file : files()) {
      std::error_code gone;
      const std::uintmax_t size = fs::file_size(file, gone);
      if (!gone) bytes += size;
    }
    return bytes;
  }

  void limit_to(std::uintmax_t bytes) {
    db.execute("SET pg_paths.max_cache_size = " + std::to_string(bytes / 1024));
  }

  // Uses are told apart to the second.
  void make_files_long_unused() {
    const std::array<timespec, 2> times{{{1, 0}, {0, UTIME_OMIT}}};
    for (const fs::path& file : files()) utimensat(AT_FDCWD, file.c_str(), times.data(), 0);
  }

  // The first to notice has the file mapped, and then it is a connection that has not.
  void expect_rebuilt_after(const std::function<void(const fs::path&)>& damage) {
    add_far_roads(5000);
    costs(db);
    for (const char* suffix : {".image", ".layer"}) {
      SCOPED_TRACE(suffix);
      damage(files(suffix).at(0));
      EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
      damage(files(suffix).at(0));
      listing();
      Connection other = connect();
      EXPECT_EQ(costs(other), "2=10 3=20 (loaded)");
      EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
    }
  }
};

void overwrite(const fs::path& file, std::uintmax_t offset) {
  const std::string noise(fs::file_size(file) - offset, '\x7f');
  std::fstream(file, std::ios::in | std::ios::out).seekp(static_cast<std::streamoff>(offset))
      << noise;
}

TEST_F(CacheFiles, ADeletedFileIsRebuilt) {
  expect_rebuilt_after([](const fs::path& file) { fs::remove(file); });
}

TEST_F(CacheFiles, ATruncatedFileIsRebuilt) {
  expect_rebuilt_after(
      [](const fs::path& file) { fs::resize_file(file, fs::file_size(file) / 2); });
}

TEST_F(CacheFiles, AnEmptiedFileIsRebuilt) {
  expect_rebuilt_after([](const fs::path& file) { fs::resize_file(file, 0); });
}

TEST_F(CacheFiles, AnOverwrittenFileIsRebuilt) {
  expect_rebuilt_after([](const fs::path& file) { overwrite(file, 0); });
}

TEST_F(CacheFiles, AFileWithOnlyItsHeaderIntactIsRebuilt) {
  expect_rebuilt_after([](const fs::path& file) { overwrite(file, fs::file_size(file) / 4); });
}

TEST_F(CacheFiles, AnUnwritableDirectoryLeadsToAPrivateCopy) {
  costs(db, "1");
  for (const fs::path& file : files()) fs::remove(file);
  fs::permissions(directory(), fs::perms::owner_write, fs::perm_options::remove);
  EXPECT_NO_THROW({
    EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
    db.execute("UPDATE roads SET km = 5 WHERE source = 1");
    EXPECT_EQ(costs(db), "2=5 3=15 (private cache)");
    EXPECT_THAT(listing(), IsEmpty());
  });
  fs::permissions(directory(), fs::perms::owner_write, fs::perm_options::add);
  db.execute("SELECT warm_graph('cached', 'km')");
  EXPECT_EQ(costs(db), "2=5 3=15 (shared cache)");
}

TEST_F(CacheFiles, EachWeightAddsALayerToOneImage) {
  costs(db);
  const std::string built_at = "SELECT built_at FROM path_cache WHERE shared AND kind = 'image'";
  const std::string first = db.execute(built_at).text();
  EXPECT_EQ(costs(db, "km * 2"), "2=20 3=40 (loaded)");
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready", "layer|ready"));
  EXPECT_EQ(db.execute(built_at).text(), first);
}

TEST_F(CacheFiles, TheLeastRecentlyUsedLayerIsEvicted) {
  add_far_roads(5000);
  costs(db);
  costs(db, "km * 2");
  const std::uintmax_t limit = total_size() + 4096;
  limit_to(limit);
  for (int factor = 3; factor < 8; ++factor) {
    make_files_long_unused();
    EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
    costs(db, "km * " + std::to_string(factor));
    EXPECT_LE(total_size(), limit);
  }
  EXPECT_EQ(costs(db, "km * 7"), "2=70 3=140 (shared cache)");
  EXPECT_EQ(costs(db, "km * 2"), "2=20 3=40 (loaded)");
}

TEST_F(CacheFiles, ManySmallFilesEvictNothing) {
  db.execute("SELECT create_path_index('cached', 'km')");
  make_files_long_unused();
  const fs::path layer = files(".layer").at(0);
  for (int copy = 0; copy < 1000; ++copy) {
    fs::copy_file(layer, fs::path(layer).replace_extension(std::to_string(copy) + ".layer"));
  }
  costs(db, "km * 2");
  EXPECT_EQ(files(".layer").size(), 1000 + 2);
  EXPECT_EQ(files(".index").size(), 1);
}

TEST_F(CacheFiles, AFileUnderAnOpenCursorKeepsItsSpaceWhenItIsEvicted) {
  add_far_roads(5000);
  db.execute("SELECT create_graph('rival', '{roads}')");
  Connection reader = connect();
  reader.execute(
      "BEGIN; DECLARE paths CURSOR FOR "
      "SELECT cost FROM k_paths('cached', 1, 3, 1, 2, weight => 'km') UNION ALL "
      "SELECT cost FROM k_paths('cached', 101, 103, 1, 2, weight => 'km')");
  EXPECT_EQ(reader.execute("FETCH paths").text(), "20");
  const std::uintmax_t limit = total_size() + 4096;
  limit_to(limit);
  make_files_long_unused();
  EXPECT_EQ(costs(db, "km", "rival"), "2=10 3=20 (loaded)");
  EXPECT_LE(total_size(), limit);
  const std::string shared = "SELECT DISTINCT graph, state FROM path_cache WHERE shared";
  EXPECT_THAT(db.execute(shared).lines(), ElementsAre("cached|retired"));
  EXPECT_EQ(reader.execute("FETCH paths").text(), "203");
  reader.execute("COMMIT");
  wait_for("SELECT WHERE NOT EXISTS (SELECT FROM path_cache WHERE state = 'retired')");
  db.execute("SELECT warm_graph('rival', 'km')");
  EXPECT_THAT(db.execute(shared).lines(), ElementsAre("rival|ready"));
  EXPECT_EQ(costs(reader), "2=10 3=20 (loaded)");
  db.execute("SELECT drop_graph('rival')");
}

TEST_F(CacheFiles, IdleConnectionsLetGoOfReplacedFiles) {
  add_far_roads(5000);
  costs(db);
  const std::uintmax_t limit = total_size() * 7 / 2;
  limit_to(limit);
  std::vector<Connection> idle;
  for (int km = 11; km < 17; ++km) {
    EXPECT_THAT(costs(idle.emplace_back(connect())), testing::EndsWith("(shared cache)"));
    db.execute("UPDATE roads SET km = $1 WHERE source = 1", {std::to_string(km)});
    // It waits a second for room, which a connection that gets no turn on a core can outlast.
    wait_for(
        "SELECT FROM path_cache WHERE shared AND state = 'ready' AND pending_changes = 0 "
        "HAVING count(*) = 2",
        "SELECT warm_graph('cached', 'km')");
    EXPECT_LE(total_size(), limit);
  }
  wait_for("SELECT WHERE NOT EXISTS (SELECT FROM path_cache WHERE state = 'retired')");
  for (Connection& connection : idle) {
    EXPECT_EQ(
        connection.execute(R"(SELECT pg_read_file('/proc/self/maps') ~ 'pgsql_tmp_paths')").text(),
        "f");
    EXPECT_EQ(costs(connection), "2=16 3=26 (shared cache)");
  }
}

TEST_F(CacheFiles, AnIdleConnectionLetsGoAfterSeveralErrorsInOneTransaction) {
  Connection idle = connect();
  costs(idle);
  idle.execute("BEGIN");
  for (int error = 0; error < 2; ++error)
    EXPECT_THROW(idle.execute("SELECT 1 / 0"), client::SqlError);
  idle.execute("ROLLBACK");
  db.execute("INSERT INTO roads VALUES (3, 4, 1)");
  db.execute("SELECT warm_graph('cached')");
  EXPECT_NO_THROW(
      wait_for("SELECT WHERE NOT EXISTS (SELECT FROM path_cache WHERE state = 'retired')"));
}

TEST_F(CacheFiles, AGraphTooLargeForTheCacheIsReadEachTime) {
  add_far_roads(5000);
  limit_to(16384);
  EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
  db.execute("CREATE INDEX ON roads (source); CREATE INDEX ON roads (target); ANALYZE roads");
  db.execute("RESET pg_paths.debug_scan_price");
  EXPECT_EQ(costs(db), "2=10 3=20 (index probes)");
  EXPECT_THAT(files(), IsEmpty());
  EXPECT_EQ(db.execute("SELECT count(bytes) FROM path_cache").integer(), 0);
  db.take_notices();
  db.execute("SELECT warm_graph('cached')");
  EXPECT_THAT(db.take_notices(), ElementsAre("graph \"cached\" found no room in the shared cache"));
}

}  // namespace
}  // namespace pg_paths::cache_test
