import type { ReactNode } from "react";
import { useShareLink } from "../../commands/exporting.ts";
import { Dialog } from "../../ui/Dialog.tsx";

/** Shows the link to the present work, so that it can be copied by hand if the clipboard refused it. */
export default function ShareDialog(): ReactNode {
  const { address, copied } = useShareLink();
  const isLocal = ["localhost", "127.0.0.1"].includes(location.hostname);
  return (
    <Dialog title={copied ? "Link copied" : "Copy this link"}>
      <input
        type="text"
        aria-label="Link"
        readOnly
        value={address}
        onFocus={({ target }) => target.select()}
      />
      <p className="note">
        The link itself holds the model, the view settings and the camera; nothing is uploaded.
        {isLocal && " It starts with this computer's address, so others need Lupas running at the same one."}
      </p>
    </Dialog>
  );
}
