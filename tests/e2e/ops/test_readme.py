"""The README's first screen, and the manual's links."""

import json
import re
import subprocess

from harness import ROOT, environment

README = ROOT / "README.md"


def test_the_readmes_commands_post_an_uplink_and_give_its_risk(server):
    [commands] = [block for block in re.findall(r"```sh\n(.*?)```", README.read_text(), re.DOTALL) if "curl" in block]
    variables = environment({"ADMIN": server.admin, "INGEST": server.ingest, "no_proxy": "*"})
    printed = subprocess.check_output(
        ["sh", "-ec", commands.replace("http://127.0.0.1:8080", server.url)], env=variables
    )
    assert json.loads(printed)["condensation"]["level"] == "risk"
    [reading] = server.readings("A84041000181C0DE")
    assert (reading["temperature_c"], reading["rh_pct"], reading["surface_temperature_c"]) == (16, 85, 13)


def test_every_link_leads_somewhere_and_every_page_is_listed():
    pages = list(ROOT.glob("docs/*/*.md"))
    for page in [README, ROOT / "CONTRIBUTING.md", *pages]:
        prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], page.name
    assert [page.name for page in pages if f"({page.relative_to(ROOT)})" not in README.read_text()] == []
