<?xml version="1.0" encoding="UTF-8"?>
<!-- An emergency registration and call through one P-CSCF. Any failure, or a few seconds of silence, fails the run. -->
<scenario name="emergency call">
  <send retrans="500"><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <sip:[service]@ims.test>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport];sos>
    Expires: 600000
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true" timeout="4000"/>

  <send retrans="500"><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <sip:[service]@ims.test>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport];sos>
    Expires: 600000
    [authentication password=corestub aka_K=0x636f726573747562746573746b657931 aka_OP=0x636f726573747562746573746f703031 aka_AMF=0xB9B9]
    Content-Length: 0
  ]]></send>
  <recv response="200" timeout="3000"/>

  <send retrans="500"><![CDATA[
    INVITE urn:service:sos.police SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>
    Call-ID: [call_id]
    CSeq: 3 INVITE
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [rtpstream_audio_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="180" timeout="7000"/>
  <recv response="200" rrs="true" timeout="3000"/>

  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>

  <!-- Any bytes are G.711, so this file is its own sound. -->
  <nop><action><exec rtp_stream="call.xml,-1,8"/></action></nop>
  <pause milliseconds="3000"/>

  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 4 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200" timeout="3000"/>
</scenario>
