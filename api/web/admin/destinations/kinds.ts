export const destinationKinds = {
  email: { title: "E-mail", hint: "" },
  teams: { title: "Microsoft Teams", hint: "The address of a workflow’s webhook." },
  slack: { title: "Slack", hint: "The address of an incoming webhook." },
  ntfy: { title: "ntfy (phone app)", hint: "The topic’s address, such as https://ntfy.sh/TOPIC." },
  webhook: { title: "Webhook", hint: "Your own program’s address. It gets signed JSON." },
  http: {
    title: "SMS gateway or other request",
    hint: "Here and in the body, {{title}}, {{text}}, {{link}} and {{severity}} are filled in.",
  },
  heartbeat: {
    title: "Heartbeat",
    hint: "Dewline calls it every five minutes, so that a monitor notices when it stops.",
  },
};
