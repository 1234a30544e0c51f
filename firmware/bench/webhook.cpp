#include "firmware/bench/webhook.hpp"

#include <curl/curl.h>
#include <sodium.h>

#include "core/base/text.hpp"
#include "core/json/json.hpp"

namespace dewline::bench {
namespace {

std::string to_base64(const Bytes& bytes) {
  std::string text(sodium_base64_encoded_len(bytes.size(), sodium_base64_VARIANT_ORIGINAL), '\0');
  sodium_bin2base64(text.data(), text.size(), bytes.data(), bytes.size(), sodium_base64_VARIANT_ORIGINAL);
  text.pop_back();
  return text;
}

std::string message_of(const Network& network, const Transmission& uplink, Time received_at) {
  const Json gateway = {{"gateway_ids", {{"gateway_id", "bench"}}}, {"rssi", -106}, {"snr", 4}};
  const Json lora = {{"bandwidth", 125000}, {"spreading_factor", uplink.spreading_factor}};
  return json::dump({{"end_device_ids",
                      {{"device_id", "bench-" + to_lower(network.dev_eui)},
                       {"dev_eui", network.dev_eui},
                       {"join_eui", network.join_eui},
                       {"application_ids", {{"application_id", "dewline-bench"}}}}},
                     {"received_at", received_at},
                     {"uplink_message",
                      {{"f_port", uplink.port},
                       {"f_cnt", uplink.counter},
                       {"frm_payload", to_base64(uplink.payload)},
                       {"confirmed", uplink.confirmed},
                       {"received_at", received_at},
                       {"consumed_airtime", fmt::format("{:.6f}s", uplink.airtime.count())},
                       {"rx_metadata", Json::array({gateway})},
                       {"settings", {{"data_rate", {{"lora", lora}}}}},
                       {"version_ids", {{"brand_id", "dewline"}, {"model_id", "dewline-node"}}}}}});
}

std::string with_path(const std::string& url) {
  const std::size_t scheme = url.find("://");
  const std::size_t path = url.find('/', scheme == std::string::npos ? 0 : scheme + 3);
  if (path == std::string::npos) return url + "/v1/uplinks";
  return path + 1 == url.size() ? url + "v1/uplinks" : url;
}

std::size_t collect(char* data, std::size_t /*one*/, std::size_t size, void* text) {
  static_cast<std::string*>(text)->append(data, size);
  return size;
}

}  // namespace

Webhook::Webhook(const std::string& url, std::string token)
    : url_(with_path(url)), token_(std::move(token)), curl_(curl_easy_init(), curl_easy_cleanup) {}

Result<> Webhook::post(const Network& network, const Transmission& uplink, Time received_at) {
  if (printable(token_) != token_) return invalid("The token holds a control character.");
  const std::string body = message_of(network, uplink, received_at);
  const std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers{
      curl_slist_append(nullptr, "Content-Type: application/json"), curl_slist_free_all};
  if (!token_.empty()) curl_slist_append(headers.get(), ("Authorization: Bearer " + token_).c_str());
  std::string answer;
  CURL* curl = curl_.get();
  curl_easy_setopt(curl, CURLOPT_URL, url_.c_str());
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body.c_str());
  curl_easy_setopt(curl, CURLOPT_TIMEOUT, 30L);
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &answer);
  if (const CURLcode code = curl_easy_perform(curl); code != CURLE_OK) {
    return fail(ErrorKind::unavailable, "Cannot post to {}: {}.", quote(url_), curl_easy_strerror(code));
  }
  long status = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
  if (status / 100 != 2) return invalid("{} answered {}: {}", quote(url_), status, printable(answer, 400));
  return {};
}

}  // namespace dewline::bench
