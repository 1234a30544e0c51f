// A GET every few minutes, to a monitoring service that raises its own alarm when they stop.
#include "service/notify/web_destination.hpp"

namespace dewline::service::alerts::destination_kinds {
namespace {

Result<> shape(web::Request& request, const storage::Destination& /*to*/, const Attempt& /*attempt*/) {
  request.method = "GET";
  return {};
}

}  // namespace

extern constexpr DestinationKind heartbeat{
    .id = storage::Destination::KindId{6},
    .name = "heartbeat",
    .takes = {.url = true},
    .is_heartbeat = true,
    .validate = validate_with<shape>,
    .send = send_with<shape>,
};

}  // namespace dewline::service::alerts::destination_kinds
