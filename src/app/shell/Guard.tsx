import { Component, Suspense, type ReactNode } from "react";
import { messageOf } from "../../basis/errors.ts";
import { useStore } from "../state/store.ts";

interface Props {
  /** What the message calls the part that failed, such as "The Curves view". */
  readonly name: string;
  readonly hidden?: boolean;
  readonly children: ReactNode;
}

/** Keeps an error inside one view. The model lives in the store, so the others and Save still have it. */
export class Guard extends Component<Props, { failure: string | null }> {
  override state: { failure: string | null } = { failure: null };
  private unsubscribe?: () => void;

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override componentDidMount(): void {
    // Undo, or another model, may well cure it.
    this.unsubscribe = useStore.subscribe((state, before) => {
      if (this.state.failure !== null && state.work !== before.work) this.setState({ failure: null });
    });
  }

  override componentWillUnmount(): void {
    this.unsubscribe?.();
  }

  override render(): ReactNode {
    const { name, hidden, children } = this.props;
    if (this.state.failure === null) return <Suspense>{children}</Suspense>;
    return (
      <div className="explanation" role="alert" hidden={hidden}>
        <h2>{name} could not be shown</h2>
        <p>{this.state.failure}</p>
        <p>Your model is intact: the other views, Undo and Save still work.</p>
        <button onClick={() => this.setState({ failure: null })}>Try again</button>
      </div>
    );
  }
}
