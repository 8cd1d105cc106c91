#include "pg/machine.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

namespace pg_paths::pg {
namespace {

// A control group without a limit has the word "max" there, or a huge number.
void lower_to_limit(const std::string& file, std::size_t& bytes) {
  if (std::size_t limit = 0; std::ifstream(file) >> limit) bytes = std::min(bytes, limit);
}

}  // namespace

std::size_t machine_memory() {
  const auto pages = static_cast<std::size_t>(std::max(sysconf(_SC_PHYS_PAGES), 0L));
  std::size_t bytes = pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  lower_to_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes", bytes);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::string group = line.substr(3) + "/"; !group.empty();) {
      group.resize(group.rfind('/'));
      lower_to_limit("/sys/fs/cgroup" + group + "/memory.max", bytes);
    }
  }
  return bytes;
}

}  // namespace pg_paths::pg
