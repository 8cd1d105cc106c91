#include "graphs/graph_file.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace pg_paths::bench {
namespace {

using Fields = std::vector<std::string_view>;

// The lines of a file that may be gzipped, whichever way they end.
class Lines {
 public:
  explicit Lines(const std::string& path)
      : path_(path), file_(gzopen(path.c_str(), "rb"), gzclose) {
    if (!file_) throw std::runtime_error(path + ": " + std::strerror(errno));
    const int first = next_byte();
    if (first == 0xFE || first == 0xFF) {
      next_byte();
      encoding_ = first == 0xFE ? Encoding::kUtf16BigEndian : Encoding::kUtf16LittleEndian;
    } else if (first >= 0) {
      --position_;
    }
  }

  bool next(std::string& line) {
    line.clear();
    int character = next_character();
    if (std::exchange(after_return_, false) && character == '\n') character = next_character();
    if (character < 0) return false;
    ++number_;
    for (; character >= 0 && character != '\n' && character != '\r'; character = next_character()) {
      if (character == 0) fail("the file has a zero byte; save it as UTF-8 text");
      line.push_back(static_cast<char>(character));
    }
    after_return_ = character == '\r';
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
    return true;
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw std::runtime_error(path_ + ":" + std::to_string(std::max<std::size_t>(number_, 1)) +
                             ": " + message);
  }

 private:
  enum class Encoding : std::uint8_t { kBytes, kUtf16BigEndian, kUtf16LittleEndian };

  // Only comments may be more than ASCII, so UTF-16 needs no real decoding.
  int next_character() {
    const int first = next_byte();
    if (encoding_ == Encoding::kBytes || first < 0) return first;
    const int second = next_byte();
    const int unit =
        encoding_ == Encoding::kUtf16BigEndian ? first * 256 + second : second * 256 + first;
    return second >= 0 && unit < 128 ? unit : '?';
  }

  // By blocks, since newer versions of zlib forget at the next call that a file was cut short.
  int next_byte() {
    if (position_ == size_) {
      position_ = 0;
      size_ = gzread(file_.get(), block_.data(), static_cast<unsigned>(block_.size()));
      int status = Z_OK;
      const char* message = gzerror(file_.get(), &status);
      if (status != Z_OK) throw std::runtime_error(message);  // which names the file
    }
    return position_ < size_ ? block_[position_++] : -1;
  }

  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  std::array<unsigned char, 8192> block_{};
  int size_ = 0;
  int position_ = 0;
  Encoding encoding_ = Encoding::kBytes;
  std::size_t number_ = 0;
  bool after_return_ = false;
};

// Blanks separate fields however many they are. Each comma or semicolon ends one, even if empty.
Fields split(std::string_view line) {
  constexpr std::string_view kBlanks = " \t";
  Fields fields;
  const auto skip_to = [&](std::size_t at) { line.remove_prefix(std::min(at, line.size())); };
  for (skip_to(line.find_first_not_of(kBlanks)); !line.empty();) {
    std::string_view field = line.substr(0, line.find_first_of(" \t,;"));
    skip_to(line.find_first_not_of(kBlanks, field.size()));
    if (line.starts_with(',') || line.starts_with(';')) skip_to(line.find_first_not_of(kBlanks, 1));
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = field.substr(1, field.size() - 2);
    }
    fields.push_back(field);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::string name_of(const std::string& path) {
  std::filesystem::path name = std::filesystem::path(path).filename();
  if (name.extension() == ".gz") name = name.stem();
  return name.stem().string();
}

class Parser {
 public:
  explicit Parser(const std::string& path) : lines_(path), graph_{name_of(path), {}, {}} {}

  EdgeList parse() && {
    for (std::string line; lines_.next(line);) {
      const Fields fields = split(line);
      if (fields.empty() || is_comment(fields[0])) continue;
      if (fields[0] == "p") {
        read_problem(fields);
      } else if (declared_ || fields[0] == "a") {
        read_arc(fields);
      } else {
        read_snap_edge(fields);
      }
    }
    if (declared_ && declared_->arcs != std::ssize(graph_.edges)) {
      lines_.fail("the file has " + std::to_string(graph_.edges.size()) +
                  " arcs, but its \"p\" line promises " + std::to_string(declared_->arcs));
    }
    const auto is_loop = [](const Edge& edge) { return edge.source == edge.target; };
    if (std::all_of(graph_.edges.begin(), graph_.edges.end(), is_loop)) {
      lines_.fail("the file has no edge between two vertices");
    }
    return std::move(graph_);
  }

 private:
  struct Declared {
    std::int64_t vertices;
    std::int64_t arcs;
  };
  static constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();

  static bool is_comment(std::string_view first) {
    // Spreadsheets write a value that failed as #N/A, #REF! or the like.
    for (const char* error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
      if (first == error) return false;
    }
    return first == "c" || first.starts_with('#') || first.starts_with('%');
  }

  std::int64_t integer(std::string_view field, const std::string& what, std::int64_t least,
                       std::int64_t most) const {
    constexpr std::size_t kShownBytes = 40;
    std::int64_t value = 0;
    const char* end = field.data() + field.size();
    const auto result = std::from_chars(field.data(), end, value);
    if (result.ec == std::errc() && result.ptr == end && value >= least && value <= most) {
      return value;
    }
    lines_.fail(what + " \"" + std::string(field.substr(0, kShownBytes)) +
                "\" is not a whole number from " + std::to_string(least) +
                (most == kMost ? " up" : " to " + std::to_string(most)) +
                (graph_.edges.empty() && !declared_ ? "; start a heading line with \"#\"" : ""));
  }

  Vertex vertex(std::string_view field) {
    const std::int64_t key = declared_ ? integer(field, "vertex", 1, declared_->vertices)
                                       : integer(field, "vertex", 0, kMost);
    const auto entry = vertices_.try_emplace(key, static_cast<Vertex>(graph_.keys.size()));
    if (entry.second) graph_.keys.push_back(key);
    return entry.first->second;
  }

  void read_problem(const Fields& fields) {
    if (declared_ || !graph_.edges.empty()) lines_.fail("expected one \"p\" line, before the arcs");
    if (fields.size() != 4 || fields[1] != "sp") lines_.fail("expected \"p sp VERTICES ARCS\"");
    declared_ = {integer(fields[2], "vertex count", 0, kMost),
                 integer(fields[3], "arc count", 0, kMost)};
  }

  void read_arc(const Fields& fields) {
    if (!declared_) lines_.fail("expected \"p sp VERTICES ARCS\" before the first arc");
    if (fields.size() != 4 || fields[0] != "a") lines_.fail("expected \"a FROM TO LENGTH\"");
    const auto length = static_cast<std::int32_t>(
        integer(fields[3], "length", 0, std::numeric_limits<std::int32_t>::max()));
    graph_.edges.push_back({vertex(fields[1]), vertex(fields[2]), length});
  }

  void read_snap_edge(const Fields& fields) {
    const Vertex source = vertex(fields[0]);
    if (fields.size() < 2) lines_.fail("expected \"FROM TO\", but the line has one field");
    if (graph_.edges.empty()) columns_ = fields.size();
    if (fields.size() != columns_) {
      lines_.fail("the line has " + std::to_string(fields.size()) +
                  " fields, but the first edge has " + std::to_string(columns_));
    }
    graph_.edges.push_back({source, vertex(fields[1]), random_.between(1, kMaxSocialCost)});
  }

  Lines lines_;
  EdgeList graph_;
  std::unordered_map<std::int64_t, Vertex> vertices_;
  std::optional<Declared> declared_;  // by a DIMACS file
  std::size_t columns_ = 0;           // of a SNAP file
  Random random_{1};
};

}  // namespace

EdgeList read_graph_file(const std::string& path) {
  return Parser(path).parse();
}

}  // namespace pg_paths::bench
