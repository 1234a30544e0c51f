// Readings: in pages, in buckets, or as CSV.
#include "api/routes/inputs.hpp"
#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "core/series/csv.hpp"
#include "service/series/buckets.hpp"

namespace dewline::api {
namespace {

constexpr std::int64_t default_limit = 10'000;
constexpr std::int64_t max_limit = 100'000;
constexpr std::size_t piece_bytes = 256 * kibibyte;
constexpr std::size_t max_buckets = 50'000;

struct SeriesQuery {
  TimeRange range;
  std::size_t limit;
  std::optional<series::Step> step;
  std::optional<std::int64_t> points;
  bool as_csv;
  series::CsvFormat format;
};

Result<bool> parse_is_csv(std::string_view format) {
  if (format != "json" && format != "csv") return invalid("{} is not a format. Use json or csv.", quote(format));
  return format == "csv";
}

Result<SeriesQuery> read_query(Parameters& query) {
  const TimeZone zone = read_time_zone(query);
  SeriesQuery asked{.range = query.range(),
                    .limit = static_cast<std::size_t>(query.integer("limit", 1, max_limit).value_or(default_limit)),
                    .step = query.parsed("every", series::parse_step),
                    .points = query.integer("points", 1, max_buckets),
                    .as_csv = query.parsed("format", parse_is_csv).value_or(false),
                    .format = {.units = read_units(query),
                               .zone = zone,
                               .wanted = query.parsed("fields", series::parse_selection).value_or(series::all_fields)}};
  if (asked.step && asked.points) query.refuse("points", "Give either every or points.");
  if (query.has("limit") && (asked.step || asked.points || asked.as_csv)) {
    query.refuse("limit", "Buckets and CSV cover the whole range. Narrow it with from and to.");
  }
  return query.finish().map([&] { return asked; });
}

std::string next_url(const Request& request, const SeriesQuery& asked, Time from) {
  std::string url = fmt::format("{}?from={}&limit={}", request.target.substr(0, request.target.find('?')),
                                format_rfc3339(from), asked.limit);
  if (asked.range.to != latest_time) url += "&to=" + format_rfc3339(asked.range.to);
  if (asked.format.units != psychro::UnitSystem::metric) url += fmt::format("&units={}", name_of(asked.format.units));
  std::vector<std::string> names;
  for (std::size_t i = 0; i < series::fields.size(); ++i) {
    if (asked.format.wanted[i]) names.emplace_back(series::fields[i].name);
  }
  return asked.format.wanted.all() ? url : url + "&fields=" + join(names, ",");
}

Response page_of_readings(const storage::Snapshot& snapshot, const service::Subject& subject, const SeriesQuery& asked,
                          const Request& request) {
  std::size_t count = 0;
  std::optional<std::string> next;
  return json_response([&](json::Writer& out) {
    const auto write = [&](const series::Observation& one) {
      if (++count > asked.limit) {
        next = next_url(request, asked, one.time);
      } else {
        out.object([&] { series::write_fields(out, one, asked.format.units, asked.format.wanted); });
      }
    };
    service::ObservationCursor cursor{subject.history, asked.range, asked.format.wanted};
    out.key("readings").array([&] { cursor.next(snapshot, write, asked.limit + 1); });
    out.field("next", next);
  });
}

Result<Response> all_buckets(const storage::Snapshot& snapshot, service::BucketCursor cursor,
                             const SeriesQuery& asked) {
  std::size_t count = 0;
  Response response = json_response([&](json::Writer& out) {
    out.field("every", series::format_step(*asked.step)).key("buckets").array([&] {
      while (!cursor.finished() && count <= max_buckets) {
        cursor.next(snapshot, [&](const series::Bucket& bucket) {
          out.object([&] { series::write_fields(out, bucket, asked.format.units, asked.format.wanted); });
          ++count;
        });
      }
    });
  });
  if (count <= max_buckets) return response;
  return invalid("every: That gives more than {} buckets. Take a longer step, a shorter range, or format=csv.",
                 max_buckets);
}

// Each piece has its own snapshot, since a slow client must not keep the write-ahead log from being emptied.
template <class Cursor>
Response stream_csv(Context& context, const service::Subject& subject, const std::string& header, Cursor cursor,
                    series::CsvWriter csv) {
  return {.content_type = "text/csv; charset=utf-8",
          .headers = {save_as(subject.id + ".csv")},
          .body = header,
          .make_piece = [&context, cursor = std::move(cursor), csv = std::move(csv)]() mutable {
            return context.database.read([&](const storage::Snapshot& snapshot) {
              TextBuffer lines{2 * piece_bytes};
              while (lines.size() < piece_bytes && !cursor.finished())
                cursor.next(snapshot, [&](const auto& item) { csv.add_line(lines, item); });
              return lines.take();
            });
          }};
}

series::Step step_for_points(const storage::Snapshot& snapshot, const service::Subject& subject,
                             const SeriesQuery& asked) {
  const auto points = static_cast<std::size_t>(*asked.points);
  if (asked.range.from != earliest_time && asked.range.to != latest_time)
    return series::step_for(asked.range, points, asked.format.zone);
  const TimeRange extent = service::extent_of(snapshot, *subject.history, asked.range);
  const TimeRange drawn{asked.range.from == earliest_time ? extent.from : asked.range.from,
                        asked.range.to == latest_time ? extent.to : asked.range.to};
  return series::step_for(extent.empty() ? extent : drawn, points, asked.format.zone);
}

Result<Response> get_readings(Context& context, Request& request) {
  auto asked = read_query(request.query);
  if (!asked) return pass_on(asked);
  return context.database.read([&](const storage::Snapshot& snapshot) -> Result<Response> {
    const auto subject = find_subject(snapshot, request);
    if (!subject) return pass_on(subject);
    if (asked->points) asked->step = step_for_points(snapshot, *subject, *asked);
    const series::CsvWriter csv{asked->format};
    if (asked->step) {
      service::BucketCursor buckets{context,      *subject,           asked->range,
                                    *asked->step, asked->format.zone, asked->format.wanted};
      if (!asked->as_csv) return all_buckets(snapshot, std::move(buckets), *asked);
      return stream_csv(context, *subject, csv.bucket_header(), std::move(buckets), csv);
    }
    if (!asked->as_csv) return page_of_readings(snapshot, *subject, *asked, request);
    return stream_csv(context, *subject, csv.observation_header(),
                      service::ObservationCursor{subject->history, asked->range, asked->format.wanted}, csv);
  });
}

}  // namespace

Routes series_routes() {
  return {
      {"GET", "/v1/sensors/{id}/readings", Access::read, get_readings, with_query},
      {"GET", "/v1/spaces/{id}/readings", {Access::read, LimitedView::space_in_path}, get_readings, with_query},
  };
}

}  // namespace dewline::api
