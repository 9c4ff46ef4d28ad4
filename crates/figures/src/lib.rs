//! Multi-panel figures in one visual style, as SVG and PNG.
