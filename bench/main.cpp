// Measures pg_paths beside its peers, on the server that the PG* environment names.
// scripts/bench provides one.

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>
#include <map>
#include <thread>

#include "graphs/generate.h"
#include "graphs/graph_file.h"
#include "options.h"
#include "report/chart.h"
#include "report/table.h"
#include "targets/target_list.h"

namespace pg_paths::bench {
namespace {

EdgeList make_graph(const Options& options, Role role) {
  const Scale& scale = options.scale;
  if (role == Role::kRmat) return generate_rmat(scale.rmat_bits, scale.rmat_edges);
  const std::string& file = role == Role::kRoad ? options.road_file : options.social_file;
  if (!file.empty()) return read_graph_file(file);
  return role == Role::kRoad ? generate_roads(scale.road_side)
                             : generate_social(scale.social_bits, scale.social_ties);
}

std::string prepare_server() {
  client::Connection connection = connect();
  connection.execute(
      "CREATE SCHEMA IF NOT EXISTS paths_bench;"
      "CREATE EXTENSION IF NOT EXISTS pg_paths SCHEMA public;"
      "CREATE EXTENSION IF NOT EXISTS pgrouting SCHEMA public CASCADE");
  const client::Result setup = connection.execute(
      "SELECT format('PostgreSQL %s, pgRouting %s, shared_buffers %s, work_mem %s, jit %s',"
      " split_part(current_setting('server_version'), ' ', 1), pgr_version(),"
      " current_setting('shared_buffers'), current_setting('work_mem'), current_setting('jit'))");
  return setup.text() + ", " + std::to_string(std::thread::hardware_concurrency()) + " cores.";
}

// One target's failure does not cost the others' results.
void attempt(const Target& target, Report& report, const std::function<void()>& work) {
  report.begin_target(target.name);
  try {
    work();
  } catch (const std::exception& error) {
    report.fail(std::string(target.name) + ": " + error.what());
  }
}

std::string summary_of(const Report& report) {
  std::size_t judged = 0;
  std::size_t met = 0;
  for (const Row& row : report.rows()) {
    if (row.heading.goal.bound && row.ratio()) ++judged;
    if (row.met()) ++met;
  }
  return std::to_string(met) + " of " + std::to_string(judged) + " targets met. " +
         format_count(report.answers_compared()) + " answers compared, " +
         std::to_string(report.failures().size()) + " failures.";
}

void write_file(const std::string& path, std::ios::openmode mode,
                const std::function<void(std::ostream&)>& write) {
  if (path.empty()) return;
  std::ofstream file(path, mode);
  write(file);
  if (!file.flush()) throw std::runtime_error(path + ": " + std::strerror(errno));
}

void measure(const Options& options, const std::map<Role, EdgeList>& graphs, Report& report) {
  const std::vector<Target> targets = chosen_targets(options);
  for (const auto& entry : graphs) {
    Workload workload(options, entry.first, entry.second);
    const EdgeList& graph = workload.graph();
    std::cerr << graph.name << ": " << format_count(graph.keys.size()) << " vertices, "
              << format_count(graph.edges.size()) << " edges\n";
    report.begin_graph(graph.name);
    for (const Target& target : targets) {
      if (!target.roles.contains(entry.first)) continue;
      attempt(target, report, [&] { target.measure(workload, report); });
    }
    drop_graph(workload.connection(), workload.named_graph());
  }
  for (const Target& target : targets) {
    if (target.measure_alone == nullptr) continue;
    report.begin_graph("R-MAT");
    attempt(target, report, [&] { target.measure_alone(options, report); });
  }
}

int run(const Options& options) {
  // Whatever the user may have mistyped is tried before the minutes of measuring.
  std::map<Role, EdgeList> graphs;
  const std::vector<Target> targets = chosen_targets(options);
  for (const Role role : options.roles) {
    const auto needs_graph = [&](const Target& target) { return target.roles.contains(role); };
    if (std::ranges::any_of(targets, needs_graph)) graphs.emplace(role, make_graph(options, role));
  }
  const auto has_own_graph = [](const Target& target) { return target.measure_alone != nullptr; };
  if (graphs.empty() && std::ranges::none_of(targets, has_own_graph)) {
    throw std::invalid_argument("none of these targets is measured on these graphs");
  }
  for (const std::string& path : {options.markdown_file, options.chart_file}) {
    write_file(path, std::ios::app, [](std::ostream& /*out*/) {});
  }

  const std::string setup = prepare_server();
  Report report;
  for (std::uint64_t done = 0; done < options.runs; ++done) {
    Options this_run = options;
    this_run.seed += done;
    measure(this_run, graphs, report);
  }

  const std::vector<Row> rows = report.rows();
  std::cout << '\n';
  write_text_table(std::cout, rows);
  std::cout << '\n' << setup << '\n' << summary_of(report) << '\n';
  for (const std::string& failure : report.failures()) std::cout << "FAILED " << failure << '\n';
  write_file(options.markdown_file, std::ios::trunc, [&](std::ostream& out) {
    write_markdown_table(out, rows);
    out << '\n' << setup << ' ' << summary_of(report) << '\n';
  });
  write_file(options.chart_file, std::ios::trunc,
             [&](std::ostream& out) { write_chart(out, rows); });
  return report.failures().empty() ? 0 : 1;
}

}  // namespace
}  // namespace pg_paths::bench

int main(int argc, char** argv) {
  try {
    const auto options = pg_paths::bench::parse_options(argc, argv);
    return options ? pg_paths::bench::run(*options) : 0;
  } catch (const std::exception& error) {
    std::cerr << "bench: " << error.what() << '\n';
    return 2;
  }
}
