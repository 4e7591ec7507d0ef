//! The paths of 0.1.0, which keep working. Placet's own code uses none of them.

pub use crate::journal::mailer;

macro_rules! released {
    ($area:ident::$owner:ident: $($name:ident $marker:ident),*) => {
        #[doc(hidden)]
        #[allow(non_upper_case_globals)]
        impl crate::Activities {
            $(pub const $name: crate::$area::$marker = crate::$area::$owner::$name;)*
        }
    };
}

released!(access::AccessActivities: read_progress ReadProgress, expire_request ExpireRequest,
    escalate_request EscalateRequest, grant_roles GrantRoles, read_awaited_sign_in ReadAwaitedSignIn,
    end_relogin EndRelogin, read_due_warnings ReadDueWarnings, mark_warned MarkWarned,
    read_campaign_progress ReadCampaignProgress, settle_unanswered SettleUnanswered,
    read_next_campaign ReadNextCampaign, start_scheduled_campaign StartScheduledCampaign);
released!(journal::JournalActivities: send_letter SendLetter, send_or_pass_on SendOrPassOn,
    send_letter_again SendLetterAgain, deliver_webhook DeliverWebhook, read_audience ReadAudience,
    try_to_conclude TryToConclude, end_process EndProcess);
released!(role_names::RoleNamesActivities: start_due_review StartDueReview,
    read_change_progress ReadChangeProgress, expire_change ExpireChange, carry_out_change CarryOutChange,
    read_rename_progress ReadRenameProgress, expire_rename ExpireRename, rewrite_grants RewriteGrants,
    retire_old_name RetireOldName, restore_grants RestoreGrants);
released!(sign_in::SignInActivities: read_logout_progress ReadLogoutProgress,
    end_lapsed_roles EndLapsedRoles, send_logout_notice SendLogoutNotice);
