"""Where a tab's problem comes from: pick, upload, check, correct and edit."""
