#pragma once

// The thresholds of the searches. They change how long an answer takes, never the answer.
//
// Each group names a kind of work of `scripts/bench --targets`. "Set by" means that the values came
// with the change that sped up those rows; there is no record that other values were tried.
// "Estimated" means that no row set them; a change would show in the rows named, if there are any.

#include <array>
#include <cstddef>
#include <cstdint>

namespace pg_paths::search::tuning {

// Sweep. Set by warm_pair.

// Up to this degree a vertex's neighbours are prefetched. A longer list is prefiltered in batches.
inline constexpr std::uint32_t kMostArcsScannedDirectly = 6;
inline constexpr std::uint32_t kArcsPerPrefilterBatch = 128;
// The new labels between fetching the place of a vertex's arcs, and the arcs.
inline constexpr std::uint32_t kPrefetchLag = 4;

// Searches for one pair. Estimated; see warm_pair.

// One side may lead the other by this share of its work, since changing sides costs cache misses.
inline constexpr std::uint64_t kSideLeadDivisor = 8;
// Label tables that a connection keeps between searches, so that none has to be cleared.
inline constexpr std::size_t kMostPooledTables = 8;
inline constexpr std::size_t kMostPooledBytes = std::size_t{64} << 20;

// Searches for many ends. Estimated; no row has a list of about this length.

// Up to this many far ends, a bidirectional search for each may beat one search for all.
inline constexpr std::size_t kMostEndsPairByPair = 32;

// Breadth-first search from many roots. Set by hop_matrix.

// A vertex that lacks only one root finds it among this share of its arcs.
inline constexpr std::uint32_t kPullEarlyExitDivisor = 8;
// A frontier with fewer arcs than this for each vertex of the graph is always pushed.
inline constexpr std::uint64_t kLeastArcsPerVertexToPull = 2;

// WideSweep. Set by trees_and_components, in the row for path_tree.

// The share of the frontier that is sorted at a time.
inline constexpr std::size_t kBandDivisor = 8;
// The entries between two stages of prefetching, and the neighbours that a stage fetches.
inline constexpr std::size_t kEntriesPerPrefetchStage = 6;
inline constexpr std::uint32_t kMostNeighboursPrefetched = 8;

// Graphs that are read by index probes. Estimated; see uncached_pair.

// The vertices of one probe: a few at first, and then half of those visited so far.
inline constexpr std::size_t kLeastVerticesPerProbe = 4;
inline constexpr std::size_t kMostVerticesPerProbe = 256;
// The paths of a traversal whose rows the caller reads at once. No row measures this.
inline constexpr std::size_t kMostPathsAnnounced = 512;

// Filters that are tested only on the path found. Estimated; see new_requests.

inline constexpr std::uint64_t kMostPathsToVerify = 100;
// Beyond either of these, the filtered graph is searched instead.
inline constexpr std::size_t kMostFailedStepsOfPath = 8;
inline constexpr unsigned kMostVerifyingRounds = 24;

// Deviations and label searches. Estimated; see ten_cheapest.

// The arcs that a deviation's search may scan before it first yields to another.
inline constexpr std::uint64_t kFirstDeviationWork = 64;
// The arcs scanned before a search first asks whether its prefix has walled the goal in.
inline constexpr std::uint64_t kWorkBeforeCutOffCheck = 16;

// Lower bounds on hops, and negative cycles. Estimated; no row has either.

// Up to this min_hops, nobody checks first that enough of the graph is in reach.
inline constexpr std::uint32_t kMostMinHopsUnchecked = 3;
// Up to this max_hops, one table of bounds by hops serves every start.
inline constexpr std::uint32_t kMostHopsForSharedPotentials = 16;
// Above this min_hops, the check for a dead end ignores it: labels for each count would be many.
inline constexpr std::uint32_t kMostMinHopsInDeadEndCheck = 64;

// Listing every path. Estimated; see counted_paths.

// Within this max_hops no dead end is deep, so none is looked for.
inline constexpr std::uint32_t kMostHopsWithoutDeadEndCheck = 3;
// The same for counting, which never takes the last hop.
inline constexpr std::uint32_t kMostHopsToCountDirectly = 4;
// The arcs scanned without a path before a check, and the multiple of a vain check's work by which
// the next is put off.
inline constexpr std::uint64_t kLeastWorkBeforeDeadEndCheck = 64;
inline constexpr std::uint64_t kDeadEndCheckBackOff = 16;

// The last hop of a listed path. Set by counted_paths.

// Sorting the goal's arcs costs as much as scanning them this often.
inline constexpr std::uint64_t kScansPerSortOfGoalArcs = 4;

// Turns. Estimated; see turns_and_budgets and time_ordered_paths.

// At a vertex of higher degree, labels whose turn is still to be evaluated would flood the queue.
inline constexpr std::uint32_t kMostArcsToDeferTurns = 8;
// A list that is longer than this is sorted by departure, once it has been read so often.
inline constexpr std::uint32_t kMostArcsLeftUnsorted = 32;
inline constexpr std::uint32_t kReadsPerSortByDeparture = 8;
// The arcs that a guide may scan for each of the search's, since a turn takes far longer than one.
inline constexpr double kGuidePaceUnderTurns = 8;

// Choosing a method of the path index. Estimated; see path_index. Work is in vertices visited by a
// plain search.

inline constexpr double kWorkPerClimb = 200;
// The work of a pair, in climbs: where the index has the distances, and where only lower bounds.
inline constexpr double kClimbsPerExactPair = 2;
inline constexpr double kClimbsPerGuidedPair = 8;
inline constexpr double kDescentsPerSweep = 12;
// Up to this many ends the index is always used. On a small graph either way is quick.
inline constexpr double kMostEndsAlwaysIndexed = 256;
// Up to this many pairs, fractional costs are added up along their paths.
inline constexpr double kMostPairsSummedInPathOrder = 4096;
// Among more goals one is near, and a sweep from them all is short.
inline constexpr std::size_t kMostGoalsOfIndexBounds = 32;
// As kGuidePaceUnderTurns. Beside an index, the sweeps only notice a goal that is cut off.
inline constexpr double kGuidePaceWithIndex = 0.05;
// More would delay a matrix's first row and overflow the processor's cache, to save few climbs.
inline constexpr std::size_t kMostBucketEntries = std::size_t{1} << 17;

// A path index after writes. Estimated; see live_roads.

inline constexpr double kWorkPerBypass = 6;
inline constexpr std::uint64_t kWorkPerGuidedVisit = 4;
// Up to this many bypasses, even a near pair uses the index.
inline constexpr std::size_t kMostBypassesForNearPairs = 128;
// No pair does beyond one bypass for so many vertices, within these limits.
inline constexpr std::size_t kVerticesPerBypass = 128;
inline constexpr std::size_t kLowestBypassLimit = 512;
inline constexpr std::size_t kHighestBypassLimit = 8192;
// A detour gives up after this share of the vertices, plus a few.
inline constexpr std::uint32_t kDetourScansDivisor = 8;
inline constexpr std::uint32_t kLeastDetourScans = 1024;
// Its scans for each one from the target, which notices that the target is cut off.
inline constexpr std::uint32_t kDetourScansPerBackwardScan = 16;
// An order is made anew once changes have multiplied its triangles by this.
inline constexpr std::uint64_t kMostGrowthOfEffort = 2;

// Ordering the vertices. Estimated; see path_index, in the row for the build.

// Vertices of low degree are peeled off until a round takes less than this share of them.
inline constexpr std::uint32_t kLeastPeeledDivisor = 64;
// The share of the line that each end of a cut takes. The flow carries over from one to the next.
inline constexpr std::array kCutEndShares{0.15, 0.28, 0.4};
// In smaller cells a better cut saves less than it costs to find.
inline constexpr std::uint32_t kLeastVerticesForDiagonalCuts = 200;

}  // namespace pg_paths::search::tuning
