#pragma once

// What must hold of a parser on any input: a sound tree, or an error that points into the text.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "base/error.h"
#include "lang/parse.h"

namespace pg_paths::lang {

inline void require(bool holds) {
  if (!holds) std::abort();
}

inline void check_spans(const Node& node) {
  require(node.begin <= node.end && node.height <= kMaxHeight);
  for (const Node& child : node.children) {
    require(child.height < node.height);
    require(child.begin == child.end || (node.begin <= child.begin && child.end <= node.end));
    check_spans(child);
  }
}

inline int check_parser(Node (*parse)(std::string_view, const Host&), const std::uint8_t* data,
                        std::size_t size) {
  try {
    const Node tree = parse({reinterpret_cast<const char*>(data), size}, {});
    const Node& query = tree.kind == Kind::kExplain ? tree[0] : tree;
    require(query.kind == Kind::kQuery && tree.end <= size);
    require(query.children.back().kind == Kind::kReturn);
    check_spans(tree);
  } catch (const Error& error) {
    if (error.state() == sqlstate::kProgramLimitExceeded) return 0;
    require(error.state() == sqlstate::kSyntaxError ||
            error.state() == sqlstate::kFeatureNotSupported);
    require(error.position() && error.position()->byte_offset <= size);
    require(!std::string_view(error.what()).ends_with("expected "));
  }
  return 0;
}

}  // namespace pg_paths::lang
