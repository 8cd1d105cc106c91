#include "peers/kuzu.h"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

namespace pg_paths::bench {

Kuzu::Process::Process(std::string script, double timeout_seconds) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "could not make a socket pair");
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  std::string node = "node";
  std::string timeout = std::to_string(static_cast<int>(timeout_seconds * 1000));
  const std::array<char*, 4> arguments{node.data(), script.data(), timeout.data(), nullptr};
  const int error = posix_spawnp(&pid_, node.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  socket_ = ends[0];
  if (error != 0) {
    close(socket_);
    throw std::system_error(error, std::generic_category(), "could not start node");
  }
}

Kuzu::Process::~Process() {
  close(socket_);  // which ends its input
  waitpid(pid_, nullptr, 0);
}

std::string Kuzu::Process::exchange(const std::string& line) const {
  const std::string request = line + "\n";
  if (send(socket_, request.data(), request.size(), MSG_NOSIGNAL) == std::ssize(request)) {
    std::string reply;
    for (char byte = 0; read(socket_, &byte, 1) == 1; reply.push_back(byte)) {
      if (byte == '\n') return reply;
    }
  }
  throw std::runtime_error("Kuzu's process ended at: " + line);
}

Kuzu::Kuzu(const Workload& workload)
    : workload_(workload),
      process_(workload.options().kuzu_peer, workload.options().timeout_seconds) {
  std::ostringstream vertices;
  std::ostringstream edges;
  const EdgeList& graph = workload.graph();
  for (const std::int64_t key : graph.keys) vertices << key << '\n';
  for (const Edge& edge : graph.edges) {
    edges << graph.keys[edge.source] << ',' << graph.keys[edge.target] << ',' << edge.cost << '\n';
  }
  call("CREATE NODE TABLE V(id INT64 PRIMARY KEY)");
  call("CREATE REL TABLE E(FROM V TO V, cost INT64)");
  copy("V", vertices.str());
  copy("E", edges.str());
}

void Kuzu::copy(const std::string& table, const std::string& csv) {
  // The process works in the folder of its script.
  const std::string name = "copy-" + std::to_string(getpid()) + ".csv";
  const auto file = std::filesystem::path(workload_.options().kuzu_peer).replace_filename(name);
  std::ofstream(file) << csv;
  const Trial load = call("COPY " + table + " FROM '" + name + "' (HEADER = false)");
  std::filesystem::remove(file);
  if (!load.answer) throw std::runtime_error("Kuzu did not load the graph within the time limit");
}

Trial Kuzu::call(const std::string& line) {
  std::istringstream reply(process_.exchange(line));
  double milliseconds = 0;
  reply >> milliseconds;
  Answer answer;
  for (std::string value; reply >> value;) {
    if (value == "over") return {milliseconds, std::nullopt};
    answer.push_back(std::stod(value));
  }
  return {milliseconds, answer};
}

Series Kuzu::ask(const std::string& cypher) {
  const auto contender = [&](std::size_t question) {
    const Pair pair = workload_.pair(question);
    return call(cypher + "\t" + workload_.key(pair.source) + "\t" + workload_.key(pair.target));
  };
  contender(workload_.budget().most);
  return ask_once(contender, workload_.budget());
}

}  // namespace pg_paths::bench
