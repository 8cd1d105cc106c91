#include "store/cache/file.h"

#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <utility>

#include "pg/guard.h"
#include "store/cache/room.h"

extern "C" {
#include "storage/fd.h"
}

namespace pg_paths::store {
namespace {

// Change it with the layout of anything that is stored: a library can be replaced while the server
// runs.
constexpr std::uint64_t kMagic = 0x70675F7061746814;

constexpr std::size_t kAlignment = 64;
constexpr std::size_t kMostSections = 64;

// The label's variable parts are the first sections.
enum LabelSection : std::uint8_t {
  kGraph,
  kKey,
  kDescription,
  kRunning,
  kRecipe,
  kLabelSectionCount
};

struct Header {
  struct Extent {
    std::uint64_t offset;
    std::uint64_t size;
  };

  std::uint64_t magic = kMagic;
  std::uint64_t file_size = 0;
  // Set on the file, and in the past, so that any later write to it shows.
  std::int64_t modified_at = 0;
  CacheLabel::Facts facts;
  Xid commits_end = 0;
  std::uint64_t section_count = 0;
  std::array<Extent, kMostSections> sections{};
};

using Bytes = std::span<const std::byte>;

// Eviction goes by the time of access, which a mere look at a label should not change.
#ifdef O_NOATIME
constexpr int kReadFlags = O_RDONLY | O_NOATIME;
#else
constexpr int kReadFlags = O_RDONLY;
#endif

class Descriptor {
 public:
  explicit Descriptor(const std::string& path) : value_(BasicOpenFile(path.c_str(), kReadFlags)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (value_ >= 0) close(value_);
  }

  int get() const { return value_; }

 private:
  int value_;
};

bool read_at(int descriptor, void* data, std::size_t size, std::uint64_t offset) {
  return pread(descriptor, data, size, static_cast<off_t>(offset)) == static_cast<ssize_t>(size);
}

// Each write fills one huge page of the file, so that the kernel can keep and map it as such.
bool write_pieces(int descriptor, std::vector<Bytes> pieces) {
  std::erase_if(pieces, [](Bytes piece) { return piece.empty(); });
  std::size_t next = 0;
  for (std::size_t offset = 0; next < pieces.size();) {
    pg::check_interrupts();
    std::vector<iovec> batch;
    std::size_t size = 0;
    while (next < pieces.size() && size < kHugePageSize) {
      const Bytes part = pieces[next].first(std::min(pieces[next].size(), kHugePageSize - size));
      batch.push_back({const_cast<std::byte*>(part.data()), part.size()});
      size += part.size();
      pieces[next] = pieces[next].subspan(part.size());
      if (pieces[next].empty()) ++next;
    }
    errno = ENOSPC;  // what a short write means
    const ssize_t written = pwritev(descriptor, batch.data(), static_cast<int>(batch.size()),
                                    static_cast<off_t>(offset));
    if (std::cmp_not_equal(written, size)) return false;
    offset += size;
  }
  return true;
}

std::optional<Header> read_header(int descriptor, struct stat& status) {
  Header header;
  if (descriptor < 0 || fstat(descriptor, &status) != 0 ||
      !read_at(descriptor, &header, sizeof(header), 0) || header.magic != kMagic ||
      std::cmp_not_equal(header.file_size, status.st_size) ||
      header.section_count < kLabelSectionCount || header.section_count > kMostSections) {
    return std::nullopt;
  }
  const bool within_file = std::all_of(
      header.sections.begin(), header.sections.end(), [&](const Header::Extent& extent) {
        return extent.offset <= header.file_size && extent.size <= header.file_size - extent.offset;
      });
  return within_file ? std::optional(header) : std::nullopt;
}

std::optional<CacheLabel> label_of(int descriptor, const Header& header) {
  CacheLabel label;
  label.facts = header.facts;
  label.commits.end = header.commits_end;
  const auto read = [&](LabelSection section, auto& values) {
    const Header::Extent& extent = header.sections[section];
    values.resize(extent.size / sizeof(values[0]));
    return read_at(descriptor, values.data(), values.size() * sizeof(values[0]), extent.offset);
  };
  const bool whole = read(kGraph, label.graph) && read(kKey, label.key) &&
                     read(kDescription, label.description) &&
                     read(kRunning, label.commits.running) && read(kRecipe, label.recipe);
  return whole ? std::optional(std::move(label)) : std::nullopt;
}

// A label and its arrays, laid out for writing.
struct Layout {
  Layout(const CacheLabel& label, const Sections& sections)
      : parts{std::as_bytes(std::span(label.graph)), std::as_bytes(std::span(label.key)),
              std::as_bytes(std::span(label.description)),
              std::as_bytes(std::span(label.commits.running)),
              std::as_bytes(std::span(label.recipe))} {
    for (std::size_t i = 0; i < sections.count(); ++i) parts.push_back(sections.bytes(i));
    header.facts = label.facts;
    header.commits_end = label.commits.end;
    header.modified_at = std::time(nullptr) - 2;
    header.section_count = parts.size();
    header.file_size = sizeof(Header);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::uint64_t offset = TYPEALIGN64(kAlignment, header.file_size);
      header.sections.at(i) = {offset, parts[i].size()};
      header.file_size = offset + parts[i].size();
    }
  }

  bool write(int descriptor) const {
    static constexpr std::array<std::byte, kAlignment> kPadding{};
    std::vector<Bytes> pieces{std::as_bytes(std::span(&header, 1))};
    std::uint64_t end = sizeof(Header);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      pieces.insert(pieces.end(),
                    {Bytes(kPadding).first(header.sections[i].offset - end), parts[i]});
      end = header.sections[i].offset + parts[i].size();
    }
    return write_pieces(descriptor, std::move(pieces));
  }

  std::vector<Bytes> parts;
  Header header;
};

}  // namespace

CacheFile::CacheFile(std::string path, const struct stat& status, CacheLabel label,
                     Sections sections, std::shared_ptr<const Mapping> mapping)
    : path_(std::move(path)),
      status_(status),
      used_at_(status.st_atime),
      label_(std::move(label)),
      sections_(std::move(sections)),
      mapping_(std::move(mapping)) {}

std::shared_ptr<const CacheFile> CacheFile::open(const std::string& path) {
  const Descriptor descriptor(path);
  struct stat status {};
  const std::optional<Header> header = read_header(descriptor.get(), status);
  if (!header || header->modified_at != status.st_mtime) return nullptr;
  std::optional<CacheLabel> label = label_of(descriptor.get(), *header);
  if (!label) return nullptr;

  const std::shared_ptr<const Mapping> mapping = Mapping::map(descriptor.get(), status, path);
  if (!mapping) return nullptr;
  Sections sections;
  for (std::size_t i = kLabelSectionCount; i < header->section_count; ++i) {
    const Header::Extent& extent = header->sections[i];
    sections.add({mapping->data() + extent.offset, extent.size}, mapping);
  }
  return std::make_shared<const CacheFile>(path, status, std::move(*label), std::move(sections),
                                           mapping);
}

std::optional<CacheLabel> CacheFile::read_label(const std::string& path) {
  const Descriptor descriptor(path);
  struct stat status {};
  const std::optional<Header> header = read_header(descriptor.get(), status);
  return header ? label_of(descriptor.get(), *header) : std::nullopt;
}

bool CacheFile::is_current() const {
  struct stat status {};
  if (mapping_->is_released() || stat(path_.c_str(), &status) != 0 ||
      status.st_ino != status_.st_ino || status.st_size != status_.st_size ||
      status.st_mtime != status_.st_mtime) {
    return false;
  }
  used_at_ = status.st_atime;
  return true;
}

void CacheFile::mark_used() const {
  if (used_at_ >= std::time(nullptr)) return;
  const std::array<timespec, 2> used_now{{{0, UTIME_NOW}, {0, UTIME_OMIT}}};
  utimensat(AT_FDCWD, path_.c_str(), used_now.data(), 0);
}

void CacheFile::take_over_use(const CacheFile& other) const {
  const std::array<timespec, 2> times{{{other.used_at_, 0}, {0, UTIME_OMIT}}};
  utimensat(AT_FDCWD, path_.c_str(), times.data(), 0);
}

CacheDraft::CacheDraft(const std::string& path, CacheLabel label)
    : path_(draft_path(path)), label_(std::move(label)) {
  if (make_cache_directory()) {
    descriptor_ = BasicOpenFile(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC);
  }
  open_error_ = errno;
}

CacheDraft::~CacheDraft() {
  if (descriptor_ >= 0) close(descriptor_);
  unlink(path_.c_str());
}

void CacheDraft::report(std::uint64_t work_done, std::uint64_t work_total) {
  label_.facts.work_done = work_done;
  label_.facts.work_total = work_total;
  if (descriptor_ >= 0) Layout(label_, {}).write(descriptor_);
}

bool CacheDraft::refuse() const {
  pg::call([&] {
    ereport(LOG, errcode_for_file_access(),
            errmsg("could not write cache file \"%s\": %m", path_.c_str()),
            errdetail("Connections that need it keep a private copy instead."));
  });
  return false;
}

bool CacheDraft::write(const CacheLabel& label, const Sections& sections,
                       const std::vector<std::string>& spared) {
  const Layout layout(label, sections);
  errno = open_error_;
  if (descriptor_ < 0 || ftruncate(descriptor_, 0) != 0) return refuse();
  if (!make_room(label, layout.header.file_size, spared)) return false;
  const std::array<timespec, 2> times{{{0, UTIME_NOW}, {layout.header.modified_at, 0}}};
  // At its full size from the start, so that others who make room count it.
  if (ftruncate(descriptor_, static_cast<off_t>(layout.header.file_size)) != 0 ||
      !layout.write(descriptor_) || futimens(descriptor_, times.data()) != 0 ||
      close(std::exchange(descriptor_, -1)) != 0) {
    return refuse();
  }
  label_ = label;
  is_written_ = true;
  return true;
}

std::shared_ptr<const CacheFile> CacheDraft::publish(const std::string& path) {
  if (!std::exchange(is_written_, false)) return nullptr;
  if (!publish_cache_file(path_, path)) {
    refuse();
    return nullptr;
  }
  std::shared_ptr<const CacheFile> file = CacheFile::open(path);
  const bool is_ours = file && file->label().facts.image == label_.facts.image &&
                       file->label().key == label_.key && file->label().commits == label_.commits;
  return is_ours ? file : nullptr;
}

std::shared_ptr<const CacheFile> CacheDraft::publish(const std::string& path,
                                                     const CacheLabel& label,
                                                     const Sections& sections,
                                                     const std::vector<std::string>& spared) {
  return write(label, sections, spared) ? publish(path) : nullptr;
}

}  // namespace pg_paths::store
