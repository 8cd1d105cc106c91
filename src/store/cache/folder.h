#pragma once

// The names of the shared cache's files. A file is a draft, then published, and at last retired:
// out of use for new searches, but still mapped somewhere.
//
// They lie among the server's temporary files, so backups skip them and a restart removes them.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pg_paths::store {

enum class CacheKind : std::uint8_t { kImage, kLayer, kIndex, kOrder, kSteps, kRequest };

const char* kind_name(CacheKind kind);

std::uint64_t hash_text(std::string_view text);

// A graph has one image. Its layers and indexes are told apart by `key`.
std::string cache_path(std::string_view graph, CacheKind kind, std::string_view key = {});

// Where this backend writes a file before it is complete. No two calls give the same.
std::string draft_path(const std::string& path);

// Where the file that was published at `path` lies once it is retired.
std::string retired_path(const std::string& path, std::uint64_t inode);

bool is_draft(std::string_view path);
bool is_retired(std::string_view path);

// False if the directory cannot be made.
bool make_cache_directory();

// This database's drafts and published files.
std::vector<std::string> list_cache_files();
// Those of one graph.
std::vector<std::string> list_cache_files(std::string_view graph);
// This database's retired files.
std::vector<std::string> list_retired_files();
// All of every database. Removes what nobody needs any more.
std::vector<std::string> list_all_cache_files();

// Puts a draft in the place of the published file, if any. False, with errno set, if it fails.
bool publish_cache_file(const std::string& draft, const std::string& path);

// Takes a published file out of use. False if it is still mapped, and so only retired.
bool remove_cache_file(const std::string& path);

// For a retired file; true if it is gone. Safe in a signal handler.
bool remove_if_unused(const char* path);

// Frees the space that a named graph takes in the shared cache. No answer depends on this call.
void discard_cached_graph(std::string_view name);

// Likewise for every graph of this database.
void discard_cached_graphs();

}  // namespace pg_paths::store
