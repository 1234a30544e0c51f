// Each resource has a file here, and a row in table.cpp. The first route that matches is taken.
// These run once. Being cold, they are linked together, so that a start does not page in the handlers around each.
#pragma once

#include "api/http/route.hpp"

namespace dewline::api {

[[gnu::cold]] Routes all_routes();

[[gnu::cold]] Routes uplink_routes();
[[gnu::cold]] Routes connection_routes();
[[gnu::cold]] Routes downlink_routes();
[[gnu::cold]] Routes radio_routes();
[[gnu::cold]] Routes posted_reading_routes();
[[gnu::cold]] Routes import_routes();
[[gnu::cold]] Routes export_routes();
[[gnu::cold]] Routes spreadsheet_routes();
[[gnu::cold]] Routes report_routes();

[[gnu::cold]] Routes sensor_routes();
[[gnu::cold]] Routes health_routes();
[[gnu::cold]] Routes uplink_log_routes();
[[gnu::cold]] Routes space_routes();
[[gnu::cold]] Routes placement_routes();
[[gnu::cold]] Routes object_routes();
[[gnu::cold]] Routes loan_routes();
[[gnu::cold]] Routes dependent_routes();
[[gnu::cold]] Routes overview_routes();
[[gnu::cold]] Routes today_routes();
[[gnu::cold]] Routes yearly_review_routes();
[[gnu::cold]] Routes advice_routes();
[[gnu::cold]] Routes weather_routes();
[[gnu::cold]] Routes annotation_routes();
[[gnu::cold]] Routes calibration_routes();
[[gnu::cold]] Routes calibration_round_routes();
[[gnu::cold]] Routes guideline_routes();
[[gnu::cold]] Routes applied_guideline_routes();
[[gnu::cold]] Routes series_routes();
[[gnu::cold]] Routes risk_routes();
[[gnu::cold]] Routes forecast_routes();
[[gnu::cold]] Routes buffering_routes();
[[gnu::cold]] Routes strategy_routes();

[[gnu::cold]] Routes alert_routes();
[[gnu::cold]] Routes alert_rule_routes();
[[gnu::cold]] Routes delivery_routes();
[[gnu::cold]] Routes destination_routes();
[[gnu::cold]] Routes event_routes();
[[gnu::cold]] Routes mail_server_routes();

[[gnu::cold]] Routes calculator_routes();
[[gnu::cold]] Routes curve_routes();
[[gnu::cold]] Routes session_routes();
[[gnu::cold]] Routes user_routes();
[[gnu::cold]] Routes audit_trail_routes();
[[gnu::cold]] Routes token_routes();
[[gnu::cold]] Routes server_routes();
[[gnu::cold]] Routes settings_routes();
[[gnu::cold]] Routes backup_routes();
[[gnu::cold]] Routes metric_routes();
[[gnu::cold]] Routes dashboard_routes();

}  // namespace dewline::api
