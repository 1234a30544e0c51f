"""A mail with attachments, as the receiver decodes it."""

from pathlib import Path

from harness import wait_for


def test_a_queued_mail_arrives_with_its_names_and_bytes_whole(server, mail):
    subject, text, name = "Отчёт " * 20 + "1", "Dépôt \n.\n\n--" + "é" * 200, 'Май "1"\r\nBcc: b.pdf'
    content = bytes(range(256)) * 500
    literal = f"X'{content.hex()}'" if isinstance(server.db, Path) else f"decode('{content.hex()}', 'hex')"
    server.expect(200, "PUT", "/v1/mail-server", mail.start().settings())
    server.sql(
        "INSERT INTO outbox (message_id, address, title, content, link, severity, payload, state, attempts, "
        f"created_at, due_at) VALUES ('msg_1', 'keeper@example.org', '{subject}', '{text}', '', 0, '', 3, 1, 0, 0)"
    )
    server.sql(
        "INSERT INTO outbox_attachment (message, file_name, content_type, content) "
        f"VALUES (1, '{name}', 'application/pdf', {literal})"
    )
    server.post("/v1/deliveries/1/retry", status=204)

    (message,) = wait_for(lambda: mail.mails)
    (attachment,) = message.iter_attachments()
    assert (message["Subject"], message["Message-ID"][:7], message.defects) == (subject, "<msg_1@", [])
    assert message.get_body().get_content().splitlines() == text.splitlines()
    assert (attachment.get_filename(), attachment["Bcc"]) == (name.replace("\r\n", "  "), None)
    assert (attachment.get_content_type(), attachment.get_content()) == ("application/pdf", content)
