"""How the dashboard's files are served. tests/browser tests what they do."""

import re

import pytest


def test_the_page_needs_no_token_and_allows_nothing_inline_or_foreign(server):
    page = server.request("GET", "/", token=None, status=200)
    policy = dict(rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'"}
    assets = re.findall(r'(?:src|href)="([^"]+)"', page.body.decode())
    assert len(assets) == 3
    for asset in assets:
        assert server.request("GET", f"/{asset}", token=None, status=200).body


def test_a_file_is_sent_again_only_if_its_tag_differs(server):
    tags = {name: server.request("GET", f"/assets/{name}").headers["ETag"] for name in ("app.js", "app.css")}
    server.request("GET", "/assets/app.js", headers={"If-None-Match": tags["app.js"]}, status=304)
    server.request("GET", "/assets/app.js", headers={"If-None-Match": tags["app.css"]}, status=200)


def test_only_the_dashboards_files_are_served(server):
    server.get("/assets/dewline.db", 404)


def test_the_charts_curves_agree_with_the_calculator_and_the_manual(server):
    points = {point["temperature_c"]: point for point in server.get("/v1/calc/curves")["points"]}
    half_saturated = server.get("/v1/calc", t=20, rh=50)["absolute_humidity_g_m3"]
    assert points[20]["saturation_humidity_g_m3"] == pytest.approx(2 * half_saturated, abs=0.001)
    assert round(points[20]["isopleth_rh_pct"]) == 76
    assert points[-1]["isopleth_rh_pct"] is None
    coldest = server.get("/v1/calc/curves", units="imperial")["points"][0]
    assert coldest["temperature_f"] == -49 and "saturation_humidity_gr_ft3" in coldest
