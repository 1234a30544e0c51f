#include "service/ingest/webhooks.hpp"

#include <algorithm>

#include "core/uplink/parse.hpp"
#include "core/uplink/redact.hpp"
#include "core/uplink/thingpark_token.hpp"
#include "service/ingest/ingest.hpp"

namespace dewline::service {
namespace {

// The handshake gets in with no token, so it is taken as that alone, whatever else its body may look like.
Result<std::vector<uplink::Event>> events_in(std::string_view body, std::string_view event_name) {
  if (auto token = uplink::aws_confirmation_token(body)) {
    return std::vector{
        uplink::Event{.kind = uplink::Event::Kind::confirmation, .confirmation_token = std::move(*token)}};
  }
  return uplink::parse({body, event_name});
}

Result<> ingest_in_steps(Context& context, const std::vector<uplink::Event>& events) {
  constexpr std::ptrdiff_t events_per_step = 100;
  for (auto next = events.begin(); next != events.end();) {
    const std::vector<uplink::Event> step(next, next + std::min(events_per_step, events.end() - next));
    const auto stored =
        context.database.write_chunk([&](storage::Transaction& tx) { return ingest(context, tx, step); });
    if (!stored && next == events.begin()) return pass_on(stored);
    if (!stored) {
      return fail(stored.error().kind, "The first {} messages are stored. As for the others: {}", next - events.begin(),
                  stored.error().message);
    }
    next += std::ssize(step);
  }
  return {};
}

}  // namespace

bool Webhooks::is_self_certifying(std::string_view body, std::string_view query) const {
  return uplink::thingpark_token_matches(body, query, context_.settings.thingpark_key) ||
         uplink::aws_confirmation_token(body);
}

void Webhooks::receive(std::string_view body, std::string_view event_name, std::function<void(Result<>)> done) {
  auto events = events_in(body, event_name);
  if (!events) {
    context_.database.write_later(
        [notice = Notice{context_.now(), events.error().message, uplink::redact(body)}](storage::Transaction& tx) {
          storage::notices::add(tx, Notice::Kind::refused_body, notice);
          return Result<>{};
        },
        [done = std::move(done), refusal = pass_on(events)](const Result<>& /*kept*/) { done(refusal); });
    return;
  }
  ingest_later(context_, std::move(*events), std::move(done));
}

void Webhooks::receive_many(std::string_view body, std::string_view event_name, std::function<void(Result<>)> done) {
  if (const auto events = events_in(body, event_name)) {
    done(ingest_in_steps(context_, *events));
  } else {
    receive(body, event_name, std::move(done));  // which keeps it for the diagnostics
  }
}

Diagnostics Webhooks::diagnostics() const {
  return context_.database.read([](const storage::Snapshot& snapshot) {
    return Diagnostics{storage::notices::newest_first(snapshot, Notice::Kind::refused_body),
                       storage::notices::newest_first(snapshot, Notice::Kind::aws_confirmation),
                       storage::notices::newest_first(snapshot, Notice::Kind::simulated_uplink)};
  });
}

}  // namespace dewline::service
