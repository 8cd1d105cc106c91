#pragma once

#include <sys/types.h>

#include <string>

#include "timing.h"
#include "workload.h"

namespace pg_paths::bench {

// Kuzu with the workload's graph, as nodes V(id) and relationships E(cost). It runs in a Node.js
// child process, which times each call itself: the pipe between us costs Kuzu nothing.
class Kuzu {
 public:
  explicit Kuzu(const Workload& workload);

  // The statement takes a pair as $source and $target, and returns a column "answer".
  Series ask(const std::string& cypher);

 private:
  class Process {
   public:
    Process(std::string script, double timeout_seconds);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    std::string exchange(const std::string& line) const;

   private:
    int socket_ = -1;
    pid_t pid_ = -1;
  };

  Trial call(const std::string& line);
  void copy(const std::string& table, const std::string& csv);

  const Workload& workload_;
  Process process_;
};

}  // namespace pg_paths::bench
