#pragma once

// The names of the shared cache's files, and the limit on their size.
//
// They lie among the server's temporary files, so backups skip them and a restart removes them.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pg_paths::store {

enum class CacheKind : std::uint8_t { kImage, kLayer, kIndex };

const char* kind_name(CacheKind kind);

std::uint64_t hash_text(std::string_view text);

// A graph has one image. Its layers and indexes are told apart by `key`.
std::string cache_path(std::string_view graph, CacheKind kind, std::string_view key = {});

// Where this backend writes a file before it is complete.
std::string draft_path(const std::string& path);

bool is_draft(std::string_view path);

// False if the directory cannot be made.
bool make_cache_directory();

// This database's files, drafts included.
std::vector<std::string> list_cache_files();

// Evicts the least recently used files until `bytes` more would fit under pg_paths.max_cache_size,
// but never `spared`. False if they cannot fit.
bool make_room(std::size_t bytes, const std::vector<std::string>& spared = {});

// Frees the space that a named graph takes in the shared cache. No answer depends on this call.
void discard_cached_graph(std::string_view name);

// Likewise for every graph of this database.
void discard_cached_graphs();

}  // namespace pg_paths::store
