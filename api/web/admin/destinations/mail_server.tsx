import { api } from "../../lib/api";
import { useLoad, type Load } from "../../lib/load";
import type { MailServer } from "../../lib/types";
import { FormButton } from "../../ui/dialog";
import { Input, Select } from "../../ui/form";
import { Card, Facts } from "../../ui/layout";
import { Loaded, Notice } from "../../ui/states";
import { Values } from "../../ui/values";
import { DeleteButton } from "../common/buttons";
import { Collapsible } from "../common/collapsible";
import { CertificateField } from "../common/fields";

const securities = { starttls: "STARTTLS (port 587)", tls: "TLS (port 465)", none: "None (port 25)" };
const usualPorts = { starttls: 587, tls: 465, none: 25 };

/** Null until one is set. */
function useMailServer(): Load<MailServer | null> {
  return useLoad("mail server", async (signal) => {
    const { has_mail_server } = await api.get("/v1/destinations", { signal });
    return has_mail_server ? api.get("/v1/mail-server", { signal }) : null;
  });
}

function MailServerButton({ server, onChange }: { server: MailServer | null; onChange: () => void }) {
  const save = async (values: Values) => {
    if (server?.has_password && values.text("username") && !values.raw("password"))
      throw new Error("Enter the password again.");
    const body = {
      host: values.required("host"),
      security: values.choice("security", securities),
      from: values.required("from"),
      username: values.text("username"),
      ca_certificate: values.text("ca_certificate"),
      port: values.number("port") ?? undefined,
      password: values.raw("password") || null,
    };
    await api.put("/v1/mail-server", { body });
    onChange();
  };
  return (
    <FormButton text={server ? "Edit" : "Set a mail server"} title="Mail server" submit="Save" onSubmit={save}>
      <div class="fields">
        <Input label="Host" name="host" initial={server?.host} placeholder="smtp.example.org" required />
        <Select label="Encryption" name="security" initial={server?.security} options={Object.entries(securities)} />
      </div>
      <Input label="Sender’s address" name="from" initial={server?.from} placeholder="dewline@example.org" required />
      <div class="fields">
        <Input label="User name" name="username" initial={server?.username} />
        <Input label="Password" name="password" type="password" autocomplete="new-password" />
      </div>
      <Collapsible>
        <Input
          label="Port"
          name="port"
          type="number"
          initial={server && server.port !== usualPorts[server.security] ? server.port : null}
          hint="Only if it is not the usual one."
        />
        <CertificateField initial={server?.ca_certificate} />
      </Collapsible>
    </FormButton>
  );
}

export function MailServerCard() {
  const load = useMailServer();
  const actions = load.data !== undefined && (
    <>
      {load.data && (
        <DeleteButton
          verb="Remove"
          what="the mail server"
          remove={() => api.delete("/v1/mail-server")}
          onDone={load.reload}
        >
          No e-mail can be sent until you set another.
        </DeleteButton>
      )}
      <MailServerButton server={load.data} onChange={load.reload} />
    </>
  );
  return (
    <Card
      title="Mail server"
      subtitle="E-mail needs one. Your IT department or mail provider has its settings."
      actions={actions}
    >
      {load.data !== null && (
        <Loaded load={load}>
          {(server) =>
            server && (
              <Facts
                facts={[
                  ["Host", `${server.host}:${server.port}`],
                  ["Encryption", server.security === "none" ? "None" : server.security.toUpperCase()],
                  ["Sender", server.from],
                ]}
              />
            )
          }
        </Loaded>
      )}
    </Card>
  );
}

export function NeedsMailServer() {
  const { data, reload } = useMailServer();
  if (data !== null) return null;
  return (
    <Notice kind="warning">
      <div class="row spread">
        E-mail needs a mail server.
        <MailServerButton server={null} onChange={reload} />
      </div>
    </Notice>
  );
}
