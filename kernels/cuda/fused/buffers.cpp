#include "kernels/cuda/fused/buffers.hpp"

#include <algorithm>

namespace shoal::kernels::cuda::fused {
namespace {

/// Concatenates the lists that `list_of` returns for the request of each part.
template <class ListOf>
auto gathered(const std::vector<RequestPart>& parts, ListOf list_of) {
  std::vector<typename decltype(list_of(*parts[0].active))::value_type> all;
  for (const RequestPart& part : parts) {
    const auto list = list_of(*part.active);
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

}  // namespace

Variant variant_of(const Experiment& experiment) {
  const NullSettings& null = experiment.null;
  return {.years = null.years,
          .noise = null.noise,
          .synthesis = null.synthesis,
          .population = null.population,
          .checks_noise = null.checks_noise,
          .harvests = experiment.harvests(),
          .taper = null.periodogram.taper};
}

ActiveRequest::ActiveRequest(Request& asked) : request(&asked), storage(*asked.experiment) {
  SHOAL_EXPECT(asked.kept <= asked.range.count && (!asked.outcome.traced || asked.kept == asked.range.count));
  asked.outcome.reset(*asked.experiment, asked.kept);
  if (!asked.observed.empty()) asked.totals.emplace(*asked.experiment);
}

int ActiveRequest::window_stride() const {
  constexpr int floats_in_a_load = 4;
  return (storage.windows.back().length + floats_in_a_load - 1) / floats_in_a_load * floats_in_a_load;
}

std::size_t ActiveRequest::replicate_bytes() const {
  const Setup setup = storage.setup();
  const std::size_t slot_bytes =
      (window_stride() + setup.fields.count()) * sizeof(float) + sizeof(WindowLabel);
  return setup.null.slots * slot_bytes + request->experiment->row_count() * sizeof(float);
}

Buffers::Offsets Buffers::Offsets::after(const RequestPart& part) const {
  const Request& request = *part.active->request;
  const SetupStorage& storage = part.active->storage;
  const Setup setup = storage.setup();
  const std::size_t slots = part.replicates * setup.null.slots;
  const std::size_t per_segment = segment_replicates(setup.null.slots);
  return {.tables = tables + storage.tables.size(),
          .shapes = shapes + storage.windows.size(),
          .scorings = scorings + storage.scorings.size(),
          .observed = observed + request.observed.size(),
          .items = items + slots,
          .segments = segments + (part.replicates + per_segment - 1) / per_segment,
          .windows = windows + slots * part.active->window_stride(),
          .fields = fields + slots * setup.fields.count(),
          .rows = rows + part.replicates * request.experiment->row_count(),
          .totals = totals + (request.totals ? request.totals->statistics.size() : 0),
          .curve_totals = curve_totals + (request.totals ? request.totals->curves.size() : 0)};
}

Buffers::Buffers(int threads, const Stream& stream) : stream_(stream), harvest_runner_(stream) {
  WindowTwiddleStorage storage;
  window_twiddles_ = {twiddles_.upload(std::move(storage.twiddles), stream),
                      first_twiddles_.upload(std::move(storage.first_of_size), stream)};
  resume_points_.reserve(threads);
}

void Buffers::upload_setups(const std::vector<RequestPart>& parts) {
  tables_.upload(
      gathered(parts, [](const ActiveRequest& active) { return std::span(active.storage.tables); }), stream_);
  shapes_.upload(
      gathered(parts, [](const ActiveRequest& active) { return std::span(active.storage.windows); }),
      stream_);
  scorings_.upload(
      gathered(parts, [](const ActiveRequest& active) { return std::span(active.storage.scorings); }),
      stream_);
  observed_.upload(gathered(parts, [](const ActiveRequest& active) { return active.request->observed; }),
                   stream_);
}

Subtask Buffers::subtask_of(const RequestPart& part, std::size_t index) const {
  const Request& request = *part.active->request;
  const Offsets& at = offsets_[index];
  Setup setup = part.active->storage.setup();
  setup.tables = tables_.data() + at.tables;
  setup.windows = shapes_.data() + at.shapes;
  setup.scorings = scorings_.data() + at.scorings;
  return {.setup = setup,
          .sketches = uses_sketch(setup.null),
          .first_replicate = static_cast<std::uint32_t>(request.range.first + part.active->done),
          .replicates = static_cast<std::uint32_t>(part.replicates),
          .first_item = static_cast<std::uint32_t>(at.items),
          .first_segment = static_cast<std::uint32_t>(at.segments),
          .window_stride = part.active->window_stride(),
          .row_count = request.experiment->row_count(),
          .state = states_.data() + index,
          .windows = windows_.data() + at.windows,
          .fields = fields_.data() + at.fields,
          .rows = rows_.data() + at.rows,
          .observed = request.totals ? observed_.data() + at.observed : nullptr,
          .totals = totals_.data() + at.totals,
          .curve_totals = curve_totals_.data() + at.curve_totals};
}

Pass Buffers::upload(const std::vector<RequestPart>& parts) {
  offsets_.assign(1, {});
  int most_slots = 0;
  bool is_traced = false;
  for (const RequestPart& part : parts) {
    offsets_.push_back(offsets_.back().after(part));
    most_slots = std::max(most_slots, part.active->request->experiment->null.slots);
    is_traced = is_traced || part.active->request->outcome.traced;
  }
  const Offsets& end = offsets_.back();
  labels_.reserve(end.items);
  if (is_traced) traces_.reserve(end.items);
  windows_.reserve(end.windows);
  fields_.reserve(end.fields);
  rows_.reserve(end.rows);
  states_.zeroed(parts.size(), stream_);
  totals_.zeroed(end.totals, stream_);
  curve_totals_.zeroed(end.curve_totals, stream_);
  upload_setups(parts);

  std::vector<Subtask> subtasks;
  subtasks.reserve(parts.size());
  for (std::size_t index = 0; index < parts.size(); ++index)
    subtasks.push_back(subtask_of(parts[index], index));
  const Setup first = parts[0].active->storage.setup();
  return {.variant = variant_of(*parts[0].active->request->experiment),
          .subtasks = subtasks_.upload(std::move(subtasks), stream_),
          .subtask_count = static_cast<std::uint32_t>(parts.size()),
          .items = static_cast<std::uint32_t>(end.items),
          .segments = static_cast<std::uint32_t>(end.segments),
          .most_slots = most_slots,
          .tables = series_tables_.upload({series_tables(first)}, stream_),
          .twiddles = window_twiddles_,
          .progress = progress_.zeroed(1, stream_),
          .resume_points = resume_points_.data(),
          .labels = labels_.data(),
          .traces = is_traced ? traces_.data() : nullptr};
}

Progress Buffers::progress() {
  stream_.sleep_until_done();
  return progress_.read(0, 1, stream_)[0];
}

void Buffers::deliver(const std::vector<RequestPart>& parts, const std::stop_token& stop) {
  stream_.sleep_until_done();
  const std::vector<SubtaskState> states = states_.read(0, parts.size(), stream_);
  const std::vector<StatisticTotals> totals = totals_.read(0, offsets_.back().totals, stream_);
  const std::vector<std::uint64_t> curves = curve_totals_.read(0, offsets_.back().curve_totals, stream_);
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const RequestPart& part = parts[index];
    const Offsets& at = offsets_[index];
    Request& request = *part.active->request;
    request.is_exhausted = states[index].is_exhausted != 0;
    if (request.is_exhausted) continue;
    for (int verdict = 0; verdict < Verdict::accepted; ++verdict)
      request.outcome.rejected[verdict] += states[index].rejected[verdict];
    if (request.totals)
      request.totals->add(std::span(totals).subspan(at.totals), std::span(curves).subspan(at.curve_totals));
    if (request.experiment->harvests()) {
      harvest(part, subtask_of(part, index), stop);
    } else if (part.active->done < request.kept) {
      deliver_rows(part, at);
    }
    if (request.outcome.traced) deliver_slots(part, at);
    part.active->done += part.replicates;
  }
}

void Buffers::harvest(const RequestPart& part, const Subtask& subtask, const std::stop_token& stop) {
  Request& request = *part.active->request;
  const Fields& fields = subtask.setup.fields;
  harvest_runner_.run(*request.experiment, {subtask.first_replicate, subtask.replicates},
                      {.production = subtask.windows,
                       .series_stride = static_cast<std::size_t>(subtask.window_stride),
                       .year_stride = 1,
                       .mortality = subtask.fields + fields.sigma(),
                       .mortality_stride = static_cast<std::size_t>(fields.count())},
                      part.active->done, request.outcome, stop);
}

void Buffers::deliver_rows(const RequestPart& part, const Offsets& at) const {
  Request& request = *part.active->request;
  const std::size_t kept = std::min(part.replicates, request.kept - part.active->done);
  const int row_count = request.experiment->row_count();
  const std::vector<float> rows = rows_.read(at.rows, kept * row_count, stream_);
  for (std::size_t replicate = 0; replicate < kept; ++replicate) {
    for (int row = 0; row < row_count; ++row)
      request.outcome.at(row, part.active->done + replicate) = rows[replicate * row_count + row];
  }
}

void Buffers::deliver_slots(const RequestPart& part, const Offsets& at) const {
  Request& request = *part.active->request;
  const std::size_t slots = request.experiment->null.slots;
  const std::vector<SlotTrace> traces = traces_.read(at.items, part.replicates * slots, stream_);
  for (std::size_t item = 0; item < traces.size(); ++item) {
    const std::size_t place = item % slots * request.outcome.replicates + part.active->done + item / slots;
    request.outcome.attempts[place] = traces[item].attempt;
    if (!request.experiment->harvests()) request.outcome.minima[place] = traces[item].minimum;
  }
}

}  // namespace shoal::kernels::cuda::fused
